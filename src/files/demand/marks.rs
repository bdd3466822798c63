//! What a report holds beside its counts: totals, units, and marks for a count that is withheld.

use crate::files::table::{is_among, is_unspaced, mentions, words_of};
use crate::model::letters_of;

/// These make a total of any name that they begin or end, as a pivot table's `Harbour Total` does.
const TOTALS: &str = "total totals subtotal subtotals sum summe gesamt insgesamt zwischensumme gesamtsumme \
    ergebnis gesamtergebnis totale totales totaux totaal totalt suma soma razem celkem toplam итого всего \
    合计 总计 小计 共计 汇总 合計 總計 総計 小計 集計 합계 총계 소계";
/// These are a total only by themselves, as there is a station called All Saints.
const WHOLE_TOTALS: &str = "all alle todos todas tous toutes tutti grandtotal allstations allday allhours \
    wholeday systemwide entries exits 全部 全天 全日 全网 全线 終日 計 计 계 전체";
const WITHHELD: &str = "- – — . .. ... … * ** *** x c s na n/a n.a. #n/a null none suppressed withheld \
    -1 -9 -99 -999 -9999";
const SCALES: [(&str, u32); 3] = [
    ("million millions mio 百万 百萬", 1_000_000),
    ("万人 萬人", 10_000),
    ("thousand thousands 000 000s 1000s x1000 tsd tausend milliers 千人 천명", 1000),
];

/// A cell that says only "total" or "all".
pub(super) fn is_total(cell: &str) -> bool {
    let word = letters_of(cell);
    is_among(TOTALS, &word) || is_among(WHOLE_TOTALS, &word)
}

/// For a cell in the place of a station or a time.
pub(super) fn names_a_total(cell: &str) -> bool {
    let words = words_of(cell);
    let ends_in_one =
        |word: &String| TOTALS.split(' ').any(|known| is_unspaced(known) && word.ends_with(known));
    is_total(cell)
        || words.first().is_some_and(|word| is_among(TOTALS, word))
        || words.last().is_some_and(|word| is_among(TOTALS, word) || ends_in_one(word))
}

/// Statistics mark a count that is missing, or too small to publish, with a sign, `<5` or `-1`.
pub(super) fn is_withheld(cell: &str) -> bool {
    let is_bound =
        cell.strip_prefix(['<', '≤']).is_some_and(|most| most.trim_matches(['=', ' ']).parse::<u8>().is_ok());
    let is_count = cell.starts_with(|c: char| c.is_ascii_digit());
    is_bound || !is_count && is_among(WITHHELD, cell.to_lowercase().trim_end_matches(".0"))
}

/// How many passengers one stands for, where a title or a unit says that they are counted in thousands.
pub(super) fn scale_of(unit: &str) -> Option<u32> {
    let words = words_of(unit);
    SCALES.iter().find(|(known, _)| mentions(&words, known)).map(|&(_, scale)| scale)
}
