//! The form of the keys, in the 16 bits that a file keeps for its application.
//!
//! `docs/format/key-forms.md` describes them.

use crate::dna::MAX_BASES;
use crate::form::KeyForm;
use crate::hex::HexForm;
use crate::mac::MacSpelling;

const UPPER_CASE: u16 = 1 << 4;
const PREFIXED: u16 = 1 << 5;
const FIXED: u16 = 1 << 6;
const DETAIL_SHIFT: u32 = 8;

impl KeyForm {
    /// The form in 16 bits, which mean the same in every release.
    pub fn tag(self) -> u16 {
        let flag = |set: bool, bit: u16| if set { bit } else { 0 };
        let detail = |byte: u8| u16::from(byte) << DETAIL_SHIFT;
        match self {
            Self::Decimal => 0,
            Self::Hex(hex) => {
                1 | flag(hex.upper_case, UPPER_CASE)
                    | flag(hex.prefixed, PREFIXED)
                    | flag(hex.fixed, FIXED)
                    | detail(hex.digits)
            }
            Self::Uuid { upper_case } => 2 | flag(upper_case, UPPER_CASE),
            Self::Ipv4 => 3,
            Self::Ipv6 => 4,
            Self::Ip => 5,
            Self::Signed { offset_bits } => 6 | detail(offset_bits),
            Self::Dna { bases, upper_case } => 7 | flag(upper_case, UPPER_CASE) | detail(bases),
            Self::Mac { spelling, upper_case } => {
                8 | flag(upper_case, UPPER_CASE) | detail(spelling as u8)
            }
            Self::Text { bits } => 9 | detail(bits),
        }
    }

    /// The form that has `tag`. One that no form has, which another program may have written,
    /// stands for decimal keys.
    pub fn from_tag(tag: u16) -> Self {
        let (upper_case, detail) = (tag & UPPER_CASE != 0, (tag >> DETAIL_SHIFT) as u8);
        let (fixed, prefixed) = (tag & FIXED != 0, tag & PREFIXED != 0);
        let form = match (tag & 0xf, detail) {
            (1, digits) => Self::Hex(HexForm { digits, fixed, upper_case, prefixed }),
            (2, _) => Self::Uuid { upper_case },
            (3, _) => Self::Ipv4,
            (4, _) => Self::Ipv6,
            (5, _) => Self::Ip,
            (6, offset_bits @ ..128) => Self::Signed { offset_bits },
            (7, bases @ 1..=MAX_BASES) => Self::Dna { bases, upper_case },
            (8, ..4) => Self::Mac { spelling: MacSpelling::ALL[usize::from(detail)], upper_case },
            (9, bits @ 1..=128) => Self::Text { bits },
            _ => Self::Decimal,
        };
        if form.tag() == tag { form } else { Self::Decimal }
    }
}

#[test]
fn tags_are_fixed_for_ever() {
    let sha1 = HexForm::of_digest(20);
    let short = HexForm { digits: 4, fixed: false, upper_case: true, prefixed: true };
    for (tag, form) in [
        (0x0000, KeyForm::Decimal),
        (0x2841, KeyForm::Hex(sha1)),
        (0x0431, KeyForm::Hex(short)),
        (0x0012, KeyForm::Uuid { upper_case: true }),
        (0x0003, KeyForm::Ipv4),
        (0x0004, KeyForm::Ipv6),
        (0x0005, KeyForm::Ip),
        (0x1f06, KeyForm::Signed { offset_bits: 31 }),
        (0x1517, KeyForm::Dna { bases: 21, upper_case: true }),
        (0x0118, KeyForm::Mac { spelling: MacSpelling::Hyphens, upper_case: true }),
        (0x4009, KeyForm::TEXT),
    ] {
        assert_eq!((form.tag(), KeyForm::from_tag(tag)), (tag, form));
    }
    for foreign in [0x0103, 0x8006, 0x0007, 0x4107, 0x0408, 0x0009, 0x8109] {
        assert_eq!(KeyForm::from_tag(foreign), KeyForm::Decimal);
    }
}
