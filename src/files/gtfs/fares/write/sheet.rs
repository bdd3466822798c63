//! One file of a feed, as rows of text.

pub struct Sheet {
    pub name: &'static str,
    pub header: &'static str,
    pub rows: Vec<Vec<String>>,
}

impl Sheet {
    pub fn new(name: &'static str, header: &'static str) -> Self {
        Self { name, header, rows: Vec::new() }
    }

    pub fn add<const N: usize>(&mut self, row: [&str; N]) {
        self.rows.push(row.map(String::from).into());
    }
}

pub fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub fn text(name: &Option<String>) -> &str {
    name.as_deref().unwrap_or_default()
}
