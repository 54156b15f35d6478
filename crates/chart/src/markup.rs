use std::fmt::{self, Display, Write};

/// Text that stays text in HTML and in XML, between tags or in a quoted attribute.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            // Unless it is closed, such a control would turn round the rest of the line.
            '\u{202a}'..='\u{202e}' => Ok(()),
            '\n' | '\t' => out.write_char(letter),
            // XML has no way to write these.
            ..' ' | '\u{fffe}' | '\u{ffff}' => out.write_char(' '),
            _ => out.write_char(letter),
        })
    }
}

/// `write!` for a string, which cannot fail.
#[macro_export]
macro_rules! put {
    ($out:expr, $($format:tt)*) => {
        _ = std::fmt::Write::write_fmt(&mut $out, format_args!($($format)*))
    };
}
