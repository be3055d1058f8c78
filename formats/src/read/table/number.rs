//! Numbers as people write them: grouped digits, either decimal mark, currency signs, accountants'
//! negatives.

use std::borrow::Cow;

use owatree_core::Cost;

use super::words::listed;
use crate::read::options::Decimal;

const CURRENCY_SIGNS: &str = "$€£¥¤¢₹₽₩₪₫₴₺₦₱฿₡₸￥￦円元원";
const DOLLARS: [&str; 12] = [
    "US", "CA", "C", "AU", "A", "NZ", "HK", "S", "R", "MX", "NT", "CN",
];
const CURRENCY_WORDS: &str = "EUR USD GBP JPY CHF CAD AUD NZD CNY RMB INR BRL MXN SEK NOK DKK PLN \
    CZK HUF RON RUB TRY ZAR KRW HKD SGD kr kr. Kr zł Kč Ft lei Fr. Rs Rs. TL руб руб. грн лв.";
const UNITS: &str = "mm cm m km kms mi mile miles meter meters metre metres ft feet yd nm ns us µs \
    ms s sec secs second seconds min mins minute minutes h hr hrs hour hours day days g kg t lb \
    lbs l w kw mw gw wh kwh mwh db ohm ohms mph kmh kph bps kbps mbps gbps k mn bn mio eur usd gbp \
    euro euros dollar dollars pound pounds cent cents км м мин ч 公里 米 分";
const NO_VALUE: &str = "na n/a n.a. nan -nan null none nil nd n.d. tbd missing - -- – — ? . x #n/a";

/// What a cell holds, as far as the layout of a table is concerned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Blank,
    Number,
    /// Text that stands where a number would: `NaN`, `inf`, `n/a`, `#DIV/0!`, `Err:502`.
    Marker,
    Word,
}

impl Kind {
    pub fn of(text: &str) -> Self {
        if is_digits(text)
            || split_digits(text, '.')
                .or_else(|| split_digits(text, ','))
                .is_some()
        {
            return Self::Number;
        }
        // A name such as `s12`: no currency is one letter.
        if matches!(
            text.as_bytes(),
            [b'a'..=b'z' | b'A'..=b'Z', b'0'..=b'9', ..]
        ) {
            return Self::Word;
        }
        let text = text.trim();
        if text.is_empty() {
            Self::Blank
        } else if any_value(text).is_some() {
            Self::Number
        } else if is_infinite(text)
            || text.len() < 8
                && !text.ends_with(char::is_numeric)
                && listed(NO_VALUE, &text.to_ascii_lowercase())
            || text.starts_with('#') && text.ends_with(['!', '?'])
            || text.strip_prefix("Err:").is_some_and(is_digits)
        {
            Self::Marker
        } else {
            Self::Word
        }
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits on either side of this mark, if there is nothing else.
fn split_digits(text: &str, mark: char) -> Option<(&str, &str)> {
    let (whole, rest) = text.split_at(text.bytes().position(|byte| !byte.is_ascii_digit())?);
    rest.strip_prefix(mark)
        .filter(|fraction| !whole.is_empty() && is_digits(fraction))
        .map(|fraction| (whole, fraction))
}

/// The value of text such as `-1.5e3`. Other text is turned away before the parser spends a message
/// on it.
pub fn plain(text: &str) -> Option<Cost> {
    text.bytes()
        .all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E'))
        .then(|| text.parse().ok())?
}

/// The value of short text such as `12,5`, without an allocation.
pub fn plain_with_comma(text: &str) -> Option<Cost> {
    let (whole, _) = split_digits(text, ',')?;
    let mut buffer = [0; 40];
    let copy = buffer.get_mut(..text.len())?;
    copy.copy_from_slice(text.as_bytes());
    copy[whole.len()] = b'.';
    str::from_utf8(copy).ok()?.parse().ok()
}

pub fn is_infinite(text: &str) -> bool {
    let text = text.strip_prefix('+').unwrap_or(text);
    text == "∞" || text.eq_ignore_ascii_case("inf") || text.eq_ignore_ascii_case("infinity")
}

/// The value under one decimal mark or the other.
pub fn any_value(text: &str) -> Option<Cost> {
    plain(text).or_else(|| {
        let spelling = Spelling::of(text)?;
        spelling
            .value(Decimal::Point)
            .or_else(|| spelling.value(Decimal::Comma))
    })
}

/// Whether the text is a duration in several units: `0 days 00:05:00`, `1h30` or `PT1H30M`.
fn is_duration(text: &str) -> bool {
    let text = text.strip_prefix("PT").unwrap_or(text);
    let is_unit = |word: &str| {
        listed(
            "d day days h hr hrs hour hours m min mins s sec",
            &word.to_lowercase(),
        )
    };
    let words = || {
        text.split(|sign: char| sign.is_ascii_digit() || " :,.".contains(sign))
            .filter(|word| !word.is_empty())
    };
    text.starts_with(|first: char| first.is_ascii_digit())
        && words().next().is_some()
        && words().all(is_unit)
}

/// Whether text that is no number may still be an amount: `12 km`, `5%`, `§40` or `1:30`.
pub fn is_quantity(text: &str) -> bool {
    let is_digit = |sign: char| sign.is_ascii_digit();
    let (Some(first), Some(last)) = (text.find(is_digit), text.rfind(is_digit)) else {
        return false;
    };
    let digits = &text[first..=last];
    // Python prints these for numbers that it holds as objects.
    let wrappers = ["np.float", "np.int", "Decimal("];
    if text.ends_with(')') && wrappers.iter().any(|start| text.starts_with(start)) {
        return true;
    }
    if (text.starts_with("PT") && last + 1 < text.len() || digits.contains(char::is_alphabetic))
        && is_duration(text)
    {
        return true;
    }
    let before = text[..first].trim_matches([' ', '-', '+']);
    let after = text[last + 1..].trim();
    if digits.contains(':') {
        let mut parts = digits.split(':');
        let is_sixtieths = |part: &str| {
            plain(part).is_some() && part.split('.').next().is_some_and(|whole| whole.len() == 2)
        };
        return before.is_empty()
            && after.is_empty()
            && parts.clone().count() <= 3
            && parts.next().is_some_and(is_digits)
            && parts.all(is_sixtieths);
    }
    let is_sign = |text: &str| {
        text.chars().count() <= 2
            && text
                .chars()
                .all(|sign| "?~<>%\\".contains(sign) || !(sign.is_ascii() || sign.is_alphabetic()))
    };
    let is_unit = |word: &str| {
        let bare = word.trim_matches(|sign| CURRENCY_SIGNS.contains(sign) || ". ²³".contains(sign));
        is_sign(bare) || is_currency(word) || listed(UNITS, &bare.to_lowercase())
    };
    // A wrong code page turns a currency sign into one letter beyond ASCII.
    let is_miscoded = before.chars().count() == 1
        && before.starts_with(|sign| ('\u{80}'..'\u{250}').contains(&sign));
    // UTF-8 that was once taken for Windows-1252 has `Â£` and `â‚¬`.
    let is_miscoded =
        is_miscoded || (before.chars().count() <= 3 && before.starts_with(['Â', 'â']));
    any_value(digits).is_some()
        && (is_sign(before) || is_currency(before) || is_miscoded)
        && after.split('/').all(is_unit)
}

/// Whether text spells a formula, as `=C2*2` does where a program saved it without calculating.
pub fn is_formula(text: &str) -> bool {
    text.strip_prefix('=').is_some_and(|rest| {
        rest.starts_with(|first: char| first.is_alphanumeric() || "($-".contains(first))
    })
}

/// The text before the first number, that number, and the text after it.
pub fn around_number(text: &str) -> Option<[&str; 3]> {
    let (before, rest) = text.split_at(text.find(|sign: char| sign.is_ascii_digit())?);
    let end = rest.find(|sign: char| !sign.is_ascii_digit() && !".,".contains(sign));
    let (number, after) = rest.split_at(end.unwrap_or(rest.len()));
    any_value(number).map(|_| [before.trim(), number, after])
}

/// Whether the text is a number that is not whole.
pub fn is_fraction(text: &str) -> bool {
    text.contains(['.', ','])
        && text
            .replace(',', ".")
            .parse::<f64>()
            .is_ok_and(|number| number.fract().abs() > 0.0)
}

/// What follows the number that starts the text, if that has letters and no further digit.
pub fn unit_of(text: &str) -> Option<&str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
    let unit = unit.trim_end_matches(['2', '3']);
    (any_value(number.trim()).is_some() && !unit.contains(|sign: char| sign.is_ascii_digit()))
        .then_some(unit)
}

/// The first currency that a spreadsheet's number format shows.
pub fn currency_of_format(code: &str) -> Option<String> {
    // `[$€-407]` is a sign and a locale, and `[$-407]` a locale alone.
    let code = code.replace("[$", "[").replace('\\', "");
    let sign = code.chars().find(|&sign| CURRENCY_SIGNS.contains(sign));
    let mut words = code.split(|sign: char| !sign.is_alphabetic());
    let word = words.find(|word| word.len() > 1 && listed(CURRENCY_WORDS, word));
    word.map(str::to_owned).or(sign.map(String::from))
}

/// A number taken apart, before the decimal mark is known.
pub struct Spelling {
    negative: bool,
    /// From the first digit to the last, with a leading mark.
    digits: String,
    pub currency: String,
}

fn is_currency(text: &str) -> bool {
    let sign = |sign: char| CURRENCY_SIGNS.contains(sign);
    let country = text.strip_prefix(sign).or_else(|| text.strip_suffix(sign));
    country.is_some_and(|country| country.is_empty() || DOLLARS.contains(&country.trim()))
        || (text.len() > 1 && listed(CURRENCY_WORDS, text))
}

/// Full-width forms, and typographic minus signs, spaces and apostrophes, as their ASCII twins.
fn to_ascii(sign: char) -> char {
    match sign {
        '！'..='～' => char::from((u32::from(sign) - 0xFEE0) as u8),
        '−' | '–' | '‐' | '‑' => '-',
        '’' => '\'',
        _ if sign.is_whitespace() => ' ',
        _ => sign,
    }
}

impl Spelling {
    pub fn of(text: &str) -> Option<Self> {
        let text: Cow<str> = if text.is_ascii() {
            text.into()
        } else {
            text.chars().map(to_ascii).collect()
        };
        let is_digit = |sign: char| sign.is_ascii_digit();
        let mut first = text.find(is_digit)?;
        let last = text.rfind(is_digit)? + 1;
        if text[..first].ends_with(['.', ','])
            && !is_currency(text[..first].trim_start_matches([' ', '-', '(']))
        {
            first -= 1;
        }
        let mut before = text[..first].trim();
        let mut after = text[last..].trim();
        // `12,-` is a price with no cents, not a negative one.
        after = after
            .strip_prefix(",-")
            .or_else(|| after.strip_prefix(".-"))
            .unwrap_or(after);
        let mut minuses = 0;
        if before.contains('(') && after.contains(')') {
            (before, after) = (
                before.trim_matches(['(', ' ']),
                after.trim_matches([')', ' ']),
            );
            minuses += 1;
        }
        minuses += before.matches('-').count() + after.matches('-').count();
        let signs = minuses + before.matches('+').count();
        let currency = match (
            before.trim_matches(['-', '+', ' ']),
            after.trim_matches(['-', ' ']),
        ) {
            ("", "") => "",
            ("", currency) | (currency, "") if is_currency(currency) => currency,
            _ => return None,
        };
        (signs <= 1).then(|| Self {
            negative: minuses == 1,
            digits: text[first..last].into(),
            currency: currency.into(),
        })
    }

    pub fn has_comma(&self) -> bool {
        self.digits.contains(',')
    }

    /// The value, if the digits are well formed under this decimal mark.
    pub fn value(&self, mark: Decimal) -> Option<Cost> {
        let (mark, grouping) = if mark == Decimal::Point {
            ('.', ',')
        } else {
            (',', '.')
        };
        let (digits, exponent) = self
            .digits
            .split_at(self.digits.find(['e', 'E']).unwrap_or(self.digits.len()));
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        let mut plain = String::with_capacity(self.digits.len() + 2);
        plain.push(if self.negative { '-' } else { '+' });
        match whole.chars().find(|sign| !sign.is_ascii_digit()) {
            None => plain.push_str(whole),
            Some(gap)
                if [grouping, ' ', '\''].contains(&gap)
                    && exponent.is_empty()
                    && is_grouped(whole, gap) =>
            {
                plain.extend(whole.split(gap));
            }
            Some(_) => return None,
        }
        plain.extend([".", fraction, exponent]);
        self::plain(&plain)
    }
}

/// Groups of three, or the Indian 12,34,567.
fn is_grouped(whole: &str, gap: char) -> bool {
    let sizes: Vec<usize> = whole.split(gap).map(str::len).collect();
    let [first, middle @ .., 3] = &sizes[..] else {
        return false;
    };
    let fits =
        |size: usize| (1..=size).contains(first) && middle.iter().all(|&group| group == size);
    whole
        .chars()
        .all(|sign| sign == gap || sign.is_ascii_digit())
        && !whole.starts_with('0')
        && (fits(3) || fits(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_has_its_value_under_each_mark() {
        for (text, point, comma) in [
            ("1,234", "1234", "1.234"),
            ("1.234,5", "", "1234.5"),
            ("12,34,567.5", "1234567.5", ""),
            ("0,123", "", "0.123"),
            ("1\u{202F}234,5 €", "", "1234.5"),
            ("CHF 1’234.50", "1234.5", ""),
            ("($1,200.50)", "-1200.5", ""),
            ("-$.5", "-0.5", ""),
            ("Fr. 12.-", "12", "12"),
            ("12,5-", "", "-12.5"),
            ("−１２", "-12", "-12"),
            ("1,234E+03", "", "1234"),
        ] {
            let spelling = Spelling::of(text).unwrap();
            assert_eq!(spelling.value(Decimal::Point), point.parse().ok(), "{text}");
            assert_eq!(spelling.value(Decimal::Comma), comma.parse().ok(), "{text}");
        }
    }

    #[test]
    fn an_amount_is_told_from_a_name() {
        for text in [
            "12 km",
            "1,5h",
            "5k€",
            "12%",
            "§40",
            "Ł90",
            "?90",
            "1:30",
            "0:01:30.5",
            "3 €/m",
        ] {
            assert!(is_quantity(text), "{text}");
        }
        for text in [
            "A7",
            "7A",
            "12 Main St",
            "2026-01-05",
            "5th",
            "#1",
            "1:2",
            "М4",
            "km",
        ] {
            assert!(!is_quantity(text), "{text}");
        }
    }

    #[test]
    fn text_with_digits_is_no_number() {
        for text in [
            "A7",
            "12 km",
            "5k€",
            "1-2",
            "2026-01-05",
            "1.2.2026",
            "1 2",
            "--5",
            "(5",
            "12,",
            "12%",
            "$5 €",
        ] {
            assert_eq!(Kind::of(text), Kind::Word, "{text}");
        }
    }
}
