//! Splits a title or a label into its words.

use crate::model::letters_of;

/// `ORIGIN_PT_CODE`, `originStop` and `Día hábil` each have several, which come as `letters_of` leaves them.
pub fn words_of(text: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(text.len());
    let mut last = ' ';
    for letter in text.chars() {
        if last.is_lowercase() && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(letter);
        last = letter;
    }
    let is_gap = |c: char| !c.is_alphanumeric() && !unicode_normalization::char::is_combining_mark(c);
    spaced.split(is_gap).map(letters_of).filter(|word| !word.is_empty()).collect()
}

/// Whether a list that is divided by spaces holds the word.
pub fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Chinese, Japanese or Korean, where one word may run into the next.
pub fn is_unspaced(text: &str) -> bool {
    text.chars().any(|letter| letter >= '\u{3040}')
}

/// Whether one of the words is in the list, or in a script with no spaces, holds one that is.
pub fn mentions(words: &[String], list: &str) -> bool {
    words.iter().any(|word| {
        is_among(list, word)
            || is_unspaced(word) && list.split(' ').any(|known| is_unspaced(known) && word.contains(known))
    })
}
