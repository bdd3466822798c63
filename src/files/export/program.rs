//! Writes a linear program in the LP or free MPS format.

use std::io::{self, Write};
use std::path::Path;

use crate::files::io::{Error, Result, has_extension, write_atomically};
use crate::solve::{Program, Relation};

/// Some readers refuse long lines.
const TERMS_PER_LINE: usize = 8;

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
    program
        .remarks
        .iter()
        .try_for_each(|remark| writeln!(out, "{mark} {}", remark.replace(char::is_control, " ")))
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

fn write_mps(out: &mut impl Write, program: &Program) -> io::Result<()> {
    write_remarks(out, program, '*')?;
    writeln!(out, "NAME lasttrain\nOBJSENSE\n MAX\nROWS\n N served")?;
    let mut entries = vec![Vec::new(); program.columns.len()];
    for row in &program.rows {
        let kind = match row.relation {
            Relation::AtMost => 'L',
            Relation::Equal => 'E',
            Relation::AtLeast => 'G',
        };
        writeln!(out, " {kind} {}", row.name)?;
        for &(column, factor) in row.terms.iter().filter(|term| term.1 != 0.0) {
            entries[column].push((row.name.as_str(), factor));
        }
    }
    writeln!(out, "COLUMNS")?;
    for (column, entries) in program.columns.iter().zip(entries) {
        for (row, factor) in
            (column.gain != 0.0).then_some(("served", column.gain)).into_iter().chain(entries)
        {
            writeln!(out, " {} {row} {factor}", column.name)?;
        }
    }
    writeln!(out, "RHS")?;
    for row in program.rows.iter().filter(|row| row.limit != 0.0) {
        writeln!(out, " RHS {} {}", row.name, row.limit)?;
    }
    writeln!(out, "BOUNDS")?;
    for column in program.columns.iter().filter(|column| column.is_binary) {
        writeln!(out, " BV BOUND {}", column.name)?;
    }
    writeln!(out, "ENDATA")
}
