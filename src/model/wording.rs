//! Sentences and numbers as a planner reads them.

/// With its first letter in upper case.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `12,345`.
pub fn thousands(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", thousands(number / 1000), number % 1000),
    }
}

/// To the nearest whole number: `−12,345`.
pub fn rounded(number: f64) -> String {
    format!("{}{}", if number <= -0.5 { "−" } else { "" }, thousands(number.abs().round() as u64))
}

/// `−13.2%`.
pub fn percent_change(before: f64, after: f64) -> String {
    let percent = if before > 0.0 { (after / before - 1.0) * 100.0 } else { 0.0 };
    format!("{percent:+.1}%").replace('-', "−")
}

/// `1 train`, `2 trains`.
pub fn count_of(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(count as u64), if count == 1 { "" } else { "s" })
}

/// `A, B, C, D, E, F, G, H and 3 more`.
pub fn some_of(names: &[String]) -> String {
    const NAMED: usize = 8;
    match names.split_at_checked(NAMED) {
        Some((first, rest @ [_, ..])) => {
            format!("{} and {} more", first.join(", "), thousands(rest.len() as u64))
        }
        _ => names.join(", "),
    }
}

/// `1,200`, with one decimal where a small amount has one: `−2.5`.
pub fn roughly(amount: f64) -> String {
    let tenths = (amount * 10.0).round() / 10.0;
    match tenths.abs() < 100.0 && tenths.fract() != 0.0 {
        true => tenths.to_string().replace('-', "−"),
        false => rounded(amount),
    }
}

/// `1 minute`, `2.5 minutes`.
pub fn amount_of(amount: f64, unit: &str) -> String {
    let number = roughly(amount);
    format!("{number} {unit}{}", if number.trim_start_matches('−') == "1" { "" } else { "s" })
}

/// `4 trains changed, 1 of them to follow`.
pub fn trains_changed(trains: usize, followers: usize) -> String {
    match followers {
        0 => format!("{} changed", count_of(trains, "train")),
        _ => format!(
            "{} changed, {} of them to follow",
            count_of(trains, "train"),
            thousands(followers as u64)
        ),
    }
}
