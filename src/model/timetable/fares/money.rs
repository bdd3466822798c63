//! Amounts of money: which can be, and how they are written.

const MOST: f64 = 1e9;
/// No currency has more.
const MOST_DECIMALS: usize = 4;

pub fn checked_price(price: f64) -> Result<f64, String> {
    if (0.0..MOST).contains(&price) { Ok(price) } else { Err(format!("{price} is not a price")) }
}

/// A price, or a discount if it is negative.
pub fn checked_amount(amount: f64) -> Result<f64, String> {
    if amount.abs() < MOST { Ok(amount) } else { Err(format!("{amount} is not an amount of money")) }
}

/// As ISO 4217 has them. `None` for a name, such as `yuan`, in place of a code.
pub fn decimals_of(currency: &str) -> Option<usize> {
    match currency {
        "BIF" | "CLP" | "DJF" | "GNF" | "ISK" | "JPY" | "KMF" | "KRW" | "PYG" | "RWF" | "UGX" | "UYI"
        | "VND" | "VUV" | "XAF" | "XOF" | "XPF" => Some(0),
        "BHD" | "IQD" | "JOD" | "KWD" | "LYD" | "OMR" | "TND" => Some(3),
        "CLF" | "UYW" => Some(4),
        code => (code.len() == 3 && code.bytes().all(|letter| letter.is_ascii_uppercase())).then_some(2),
    }
}

/// With the currency's decimals. An amount that is finer than its currency keeps its digits.
pub fn in_decimals(amount: f64, currency: &str) -> String {
    let zeros = format!("{amount:.MOST_DECIMALS$}").bytes().rev().take_while(|&digit| digit == b'0').count();
    let needed = MOST_DECIMALS - zeros;
    let decimals = needed.max(decimals_of(currency).unwrap_or(if needed == 0 { 0 } else { 2 }));
    // Adding turns -0 into 0.
    format!("{:.decimals$}", amount + 0.0)
}

/// `3.20 EUR`, `0.125 KWD`, `210 JPY`.
pub fn in_currency(amount: f64, currency: &str) -> String {
    format!("{} {currency}", in_decimals(amount, currency)).trim_end().to_string()
}
