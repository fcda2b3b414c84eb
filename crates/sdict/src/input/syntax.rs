//! The marks that a file uses, and what they make of a line.

/// What a spreadsheet leaves in a cell whose formula failed. These are not comments.
const CELL_ERRORS: [&str; 10] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#NV", "#WERT!",
];

/// What stands between columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// One character.
    Char(char),
    /// Any run of spaces and tabs.
    Spaces,
    /// The space after a digest, in a list of checksums.
    Checksums,
    /// Nothing: there is one column.
    None,
}

impl Delimiter {
    /// What `--delimiter` calls it.
    pub(super) fn name(self) -> String {
        match self {
            Self::Char(',') => "comma".into(),
            Self::Char(';') => "semicolon".into(),
            Self::Char('\t') => "tab".into(),
            Self::Char('|') => "'|'".into(),
            Self::Char(other) => other.into(),
            Self::Spaces | Self::Checksums => "space".into(),
            Self::None => "none".into(),
        }
    }

    pub(super) fn matches(self, c: char) -> bool {
        match self {
            Self::Char(delimiter) => c == delimiter,
            Self::Spaces | Self::Checksums => c == ' ' || c == '\t',
            Self::None => false,
        }
    }

    /// `text` without the white space that pads the start of a cell.
    pub(super) fn skip_padding(self, text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_whitespace() && self != Self::Char(c))
    }
}

/// How the lines of one file are split.
#[derive(Clone, Copy, Debug)]
pub(super) struct Syntax {
    pub delimiter: Delimiter,
    pub quotes: bool,
    /// Whether `#` and `//` start comment lines.
    pub comments: bool,
    /// A further mark that does, before a space.
    pub other_comment: Option<&'static str>,
    /// Whether `# ` starts a comment after the cells.
    pub trailing_comments: bool,
    /// Whether ruled lines and row counts are told from data.
    pub decorations: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Cells,
    /// Empty, or only delimiters and empty cells.
    Blank,
    Comment,
    /// A line drawn across a table, or a Markdown code fence.
    Rule,
    /// `(2 rows)`, which a database's client prints below a table.
    RowCount,
}

impl Kind {
    /// The kind of a line, as far as it is known before splitting it.
    pub fn of_line(text: &str, syntax: Syntax) -> Self {
        let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        match text.as_bytes() {
            // DOS ends a file with control-Z.
            [] | [0x1a] => Self::Blank,
            [b'#', ..] if CELL_ERRORS.iter().any(|error| text.starts_with(error)) => Self::Cells,
            [b'#', ..] | [b'/', b'/', ..] if syntax.comments => Self::Comment,
            _ if syntax.other_comment.is_some_and(|mark| is_marked(text, mark)) => Self::Comment,
            _ if !syntax.decorations => Self::Cells,
            [b'`', b'`', b'`', ..] => Self::Rule,
            [b'(', ..] if is_row_count(text) => Self::RowCount,
            bytes if bytes.iter().all(|byte| b"-=+|: \t".contains(byte)) => {
                if text.contains("--") || text.contains("==") { Self::Rule } else { Self::Cells }
            }
            _ => Self::Cells,
        }
    }
}

/// Whether `text` starts with `mark`, once or more, and then a space or nothing.
pub(super) fn is_marked(text: &str, mark: &str) -> bool {
    text.starts_with(mark) && text.trim_start_matches(mark).chars().next().is_none_or(|c| c == ' ')
}

fn is_row_count(text: &str) -> bool {
    let rest = text[1..].trim_start_matches(|c: char| c.is_ascii_digit()).trim_end();
    [" row)", " rows)", " row affected)", " rows affected)"].contains(&rest)
}
