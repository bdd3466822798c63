//! Writes a linear program in the LP or MPS format, as HiGHS, CBC and GLPK all read them.

use std::io::{self, Write};
use std::path::Path;

use crate::files::io::{Error, Result, has_extension, write_atomically};
use crate::solve::{Program, Relation};

/// Some readers refuse long lines.
const TERMS_PER_LINE: usize = 8;
const LONGEST_REMARK: usize = 200;
/// The widths of the fields of fixed MPS.
const NAME_WIDTH: usize = 8;
const NUMBER_WIDTH: usize = 12;

pub fn write_program(path: &Path, program: &Program) -> Result<()> {
    if has_extension(path, "lp") {
        write_atomically(path, |out| write_lp(out, program))
    } else if has_extension(path, "mps") {
        write_atomically(path, |out| write_mps(out, program))
    } else {
        Err(Error::new(path.display(), "the name must end in .lp or .mps"))
    }
}

/// A name with a line break in it must not end its comment.
fn write_remarks(out: &mut impl Write, program: &Program, mark: char) -> io::Result<()> {
    program.remarks.iter().try_for_each(|remark| {
        let remark = remark.replace(char::is_control, " ");
        writeln!(out, "{mark} {}", &remark[..remark.floor_char_boundary(LONGEST_REMARK)])
    })
}

fn write_lp(out: &mut impl Write, program: &Program) -> io::Result<()> {
    let sum = |terms: &[(usize, f64)]| {
        let term = |&(column, factor): &(usize, f64)| {
            format!(
                " {} {} {}",
                if factor < 0.0 { '-' } else { '+' },
                factor.abs(),
                program.columns[column].name
            )
        };
        terms
            .chunks(TERMS_PER_LINE)
            .map(|line| line.iter().map(term).collect())
            .collect::<Vec<String>>()
            .join("\n ")
    };
    write_remarks(out, program, '\\')?;
    let gains = program.columns.iter().map(|column| column.gain).enumerate();
    writeln!(
        out,
        "Maximize\n served:{}",
        sum(&gains.filter(|&(at, gain)| at == 0 || gain != 0.0).collect::<Vec<_>>())
    )?;
    writeln!(out, "Subject To")?;
    for row in &program.rows {
        let relation = match row.relation {
            Relation::AtMost => "<=",
            Relation::Equal => "=",
            Relation::AtLeast => ">=",
        };
        writeln!(out, " {}:{} {relation} {}", row.name, sum(&row.terms), row.limit)?;
    }
    writeln!(out, "Binaries")?;
    for column in program.columns.iter().filter(|column| column.is_binary) {
        writeln!(out, " {}", column.name)?;
    }
    writeln!(out, "End")
}

/// Laid out so that it is valid both as fixed and as free MPS. Neither has a way to maximise that
/// every solver reads, so the file minimises the negative.
fn write_mps(out: &mut impl Write, program: &Program) -> io::Result<()> {
    const OBJECTIVE: &str = "served";
    writeln!(out, "* MPS minimises, so the objective is negated: the optimum is minus the number served.")?;
    write_remarks(out, program, '*')?;
    writeln!(out, "NAME          LASTTRN\nROWS\n N  {OBJECTIVE}")?;
    let rows: Vec<String> =
        program.rows.iter().enumerate().map(|(at, row)| fixed_name(&row.name, 'R', at)).collect();
    let columns = program.columns.iter().enumerate().map(|(at, column)| fixed_name(&column.name, 'C', at));
    let columns: Vec<String> = columns.collect();
    let gain = |gain: f64| Vec::from_iter((gain != 0.0).then_some((OBJECTIVE, -gain)));
    let mut entries: Vec<_> = program.columns.iter().map(|column| gain(column.gain)).collect();
    for (row, name) in program.rows.iter().zip(&rows) {
        let kind = match row.relation {
            Relation::AtMost => 'L',
            Relation::Equal => 'E',
            Relation::AtLeast => 'G',
        };
        writeln!(out, " {kind}  {name}")?;
        for &(column, factor) in row.terms.iter().filter(|term| term.1 != 0.0) {
            entries[column].push((name, factor));
        }
    }
    writeln!(out, "COLUMNS")?;
    for (column, entries) in columns.iter().zip(entries) {
        for (row, factor) in entries {
            writeln!(out, "    {column:NAME_WIDTH$}  {row:NAME_WIDTH$}  {}", fixed_number(factor))?;
        }
    }
    writeln!(out, "RHS")?;
    for (row, name) in program.rows.iter().zip(&rows).filter(|(row, _)| row.limit != 0.0) {
        writeln!(out, "    RHS       {name:NAME_WIDTH$}  {}", fixed_number(row.limit))?;
    }
    writeln!(out, "BOUNDS")?;
    for (_, name) in program.columns.iter().zip(&columns).filter(|(column, _)| column.is_binary) {
        writeln!(out, " BV BOUND     {name}")?;
    }
    writeln!(out, "ENDATA")
}

/// A name that is too long gives way to its position.
fn fixed_name(name: &str, kind: char, position: usize) -> String {
    if name.len() <= NAME_WIDTH { name.to_string() } else { format!("{kind}{position:X}") }
}

fn fixed_number(number: f64) -> String {
    let rounded = (0..NUMBER_WIDTH).rev().map(|decimals| format!("{number:.decimals$}"));
    let mut forms = std::iter::once(number.to_string()).chain(rounded);
    forms.find(|form| form.len() <= NUMBER_WIDTH).unwrap_or_else(|| format!("{number:.5e}"))
}
