//! What a report is made of, for paper and for a web page alike.

use crate::drawing::sheet::Sheet;
use crate::model::Colour;

pub struct Report {
    pub title: String,
    pub subtitle: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    Cards(Vec<Card>),
    Paragraph(String),
    Figures { title: String, sheets: Vec<Sheet> },
    List { title: String, items: Vec<String> },
    Table(Table),
}

/// A large figure, and the words that complete it.
pub struct Card {
    pub figure: String,
    pub meaning: String,
    pub tone: Tone,
}

pub struct Table {
    pub title: String,
    pub heads: Vec<String>,
    /// Whether all columns but the first hold numbers.
    pub has_figures: bool,
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Default)]
pub struct Cell {
    pub text: String,
    pub tone: Tone,
    /// The colour of the line that it is about.
    pub dot: Option<Colour>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tone {
    #[default]
    Plain,
    Gain,
    Loss,
}

impl Block {
    /// A list or a table with nothing in it, which is left out with its title.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::List { items, .. } => items.is_empty(),
            Self::Table(table) => table.rows.is_empty(),
            Self::Cards(_) | Self::Paragraph(_) | Self::Figures { .. } => false,
        }
    }
}

impl Card {
    pub fn plain(figure: String, meaning: String) -> Self {
        Self { figure, meaning, tone: Tone::Plain }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}
