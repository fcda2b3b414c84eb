//! Lists: several keys on a line, of any length.

/// What stands between the keys of a list, unless the user names a delimiter.
pub(super) const SEPARATORS: &[u8] = b",;| \t[](){}";

/// Finds the ends of the items of a list, in bytes that arrive in pieces.
pub(super) struct ListScanner {
    is_separator: [bool; 256],
    quotes: bool,
    comments: bool,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    BeforeItem,
    AfterSlash,
    Item,
    Quoted,
    Comment,
}

impl ListScanner {
    pub fn new(separators: &[u8], quotes: bool, comments: bool) -> Self {
        let is_separator = std::array::from_fn(|byte| separators.contains(&(byte as u8)));
        Self { is_separator, quotes, comments, place: Place::BeforeItem }
    }

    /// The position of the separator or line end that ends the current item, if `bytes` have it.
    pub fn find_end(&mut self, bytes: &[u8]) -> Option<usize> {
        let end = bytes.iter().position(|&byte| {
            self.place = match (self.place, byte) {
                (_, b'\n' | b'\r') => return true,
                (Place::Quoted, b'"') => Place::Item,
                (place @ (Place::Quoted | Place::Comment), _) => place,
                _ if self.is_separator[usize::from(byte)] => return true,
                (_, b'"') if self.quotes => Place::Quoted,
                (Place::BeforeItem, b'#') | (Place::AfterSlash, b'/') if self.comments => {
                    Place::Comment
                }
                (Place::BeforeItem, b'/') => Place::AfterSlash,
                // Padding, or a byte-order mark.
                (Place::BeforeItem, b' ' | 0xef | 0xbb | 0xbf) => Place::BeforeItem,
                _ => Place::Item,
            };
            false
        });
        end.inspect(|_| self.place = Place::BeforeItem)
    }
}
