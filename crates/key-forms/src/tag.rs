//! The form of the keys, in the 16 bits that a file keeps for its application.
//!
//! `docs/format/key-forms.md` describes them.

use crate::form::KeyForm;
use crate::hex::HexForm;

const UPPER_CASE: u16 = 1 << 4;
const PREFIXED: u16 = 1 << 5;
const FIXED: u16 = 1 << 6;
const DIGITS_SHIFT: u32 = 8;

impl KeyForm {
    /// The form in 16 bits, which mean the same in every release.
    pub fn tag(self) -> u16 {
        let flag = |set: bool, bit: u16| if set { bit } else { 0 };
        match self {
            Self::Decimal => 0,
            Self::Hex(hex) => {
                1 | flag(hex.upper_case, UPPER_CASE)
                    | flag(hex.prefixed, PREFIXED)
                    | flag(hex.fixed, FIXED)
                    | u16::from(hex.digits) << DIGITS_SHIFT
            }
            Self::Uuid { upper_case } => 2 | flag(upper_case, UPPER_CASE),
            Self::Ipv4 => 3,
            Self::Ipv6 => 4,
            Self::Ip => 5,
        }
    }

    /// The form that has `tag`. One that no form has, which another program may have written,
    /// stands for decimal keys.
    pub fn from_tag(tag: u16) -> Self {
        let upper_case = tag & UPPER_CASE != 0;
        let hex = HexForm {
            digits: (tag >> DIGITS_SHIFT) as u8,
            fixed: tag & FIXED != 0,
            upper_case,
            prefixed: tag & PREFIXED != 0,
        };
        [Self::Hex(hex), Self::Uuid { upper_case }, Self::Ipv4, Self::Ipv6, Self::Ip]
            .into_iter()
            .find(|&form| form.tag() == tag)
            .unwrap_or_default()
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
    ] {
        assert_eq!((form.tag(), KeyForm::from_tag(tag)), (tag, form));
    }
    assert_eq!(KeyForm::from_tag(0x0103), KeyForm::Decimal);
}
