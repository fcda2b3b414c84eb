//! The types of keys and values. Everything else sees them as a number or as bytes.

use crate::{Item, KeyType, ValueType};
use std::fmt::Debug;

/// What [`Key`] and [`Value`] have in common. It cannot be implemented outside this crate.
pub trait Field: Clone + Debug + Ord + Send + Sync + 'static + Sealed {
    /// The form that queries take and return: an integer itself, or a reference to bytes.
    type Ref<'a>: Copy + Debug + Eq + Viewed<'a>;

    /// This key or value as queries take it.
    fn borrowed(&self) -> Self::Ref<'_>;
}

/// A type of key: `u64`, `u128`, `[u8; N]`, or `Vec<u8>` for byte strings whose one length is
/// known only at run time. The last two have the same files. Byte strings sort as slices do.
pub trait Key: Field {
    /// How a file names this type.
    const TYPE: KeyType;
}

/// A type of value: `u64`, `[u8; N]`, or `Vec<u8>` for byte strings whose one length is known
/// only at run time. The last two have the same files.
pub trait Value: Field {
    /// How a file names this type.
    const TYPE: ValueType;
}

/// The crate's own side of a [`Field`].
pub trait Sealed {
    /// The length in bytes, if the type is an array.
    const LEN: Option<usize> = None;

    /// The `bits`-bit item that has these [limbs](ItemRef::limb).
    fn from_limbs(bits: u32, limb: impl Fn(u32) -> u64) -> Self;
}

/// Converts a [`Field::Ref`] to an [`ItemRef`] and back. Inlining leaves nothing of the enum.
pub trait Viewed<'a>: Sized {
    /// This item, whatever its type.
    fn view(self) -> ItemRef<'a>;

    /// The item, if `view` has this type.
    fn from_view(view: ItemRef<'a>) -> Option<Self>;
}

/// A borrowed key or value of any type. Bytes count as one big-endian number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemRef<'a> {
    /// An integer.
    Number(u128),
    /// A byte string.
    Bytes(&'a [u8]),
}

impl ItemRef<'_> {
    /// The 64 bits from bit `64 · index`, counted from the least significant one.
    #[inline(always)]
    pub(crate) fn limb(self, index: u32) -> u64 {
        match self {
            Self::Number(number) => number.unbounded_shr(64 * index) as u64,
            Self::Bytes(bytes) => {
                let leading = &bytes[..bytes.len().saturating_sub(8 * index as usize)];
                match leading.last_chunk() {
                    Some(chunk) => u64::from_be_bytes(*chunk),
                    None => leading.iter().fold(0, |limb, &byte| limb << 8 | u64::from(byte)),
                }
            }
        }
    }

    /// An owned copy, for an error.
    pub(crate) fn to_item(self) -> Item {
        match self {
            Self::Number(number) => Item::Number(number),
            Self::Bytes(bytes) => Item::Bytes(bytes.to_vec()),
        }
    }
}

/// An owned key or value, whatever its type.
#[inline(always)]
pub(crate) fn view<T: Field>(field: &T) -> ItemRef<'_> {
    field.borrowed().view()
}

/// A copy of a borrowed key or value.
#[inline(always)]
pub(crate) fn owned<T: Field>(field: T::Ref<'_>) -> T {
    let item = field.view();
    let bits = if let ItemRef::Bytes(bytes) = item { 8 * bytes.len() as u32 } else { u128::BITS };
    T::from_limbs(bits, |index| item.limb(index))
}

macro_rules! integer_field {
    ($integer:ty) => {
        impl Field for $integer {
            type Ref<'a> = Self;

            #[inline(always)]
            fn borrowed(&self) -> Self {
                *self
            }
        }

        impl Sealed for $integer {
            #[inline(always)]
            fn from_limbs(_: u32, limb: impl Fn(u32) -> u64) -> Self {
                (0..Self::BITS / 64)
                    .fold(0, |sum, index| sum | Self::from(limb(index)) << (64 * index))
            }
        }

        impl<'a> Viewed<'a> for $integer {
            #[inline(always)]
            fn view(self) -> ItemRef<'a> {
                ItemRef::Number(self.into())
            }

            #[inline(always)]
            fn from_view(view: ItemRef<'a>) -> Option<Self> {
                let ItemRef::Number(number) = view else { return None };
                number.try_into().ok()
            }
        }
    };
}

integer_field!(u64);
integer_field!(u128);

/// Writes `limb`s over `bytes`, as [`ItemRef::limb`] reads them.
fn fill_from_limbs(bytes: &mut [u8], limb: impl Fn(u32) -> u64) {
    for (index, chunk) in (0..).zip(bytes.rchunks_mut(8)) {
        chunk.copy_from_slice(&limb(index).to_be_bytes()[8 - chunk.len()..]);
    }
}

impl<const N: usize> Field for [u8; N] {
    type Ref<'a> = &'a Self;

    #[inline(always)]
    fn borrowed(&self) -> &Self {
        self
    }
}

impl<const N: usize> Sealed for [u8; N] {
    const LEN: Option<usize> = Some(N);

    fn from_limbs(_: u32, limb: impl Fn(u32) -> u64) -> Self {
        let mut bytes = [0; N];
        fill_from_limbs(&mut bytes, limb);
        bytes
    }
}

impl<'a, const N: usize> Viewed<'a> for &'a [u8; N] {
    #[inline(always)]
    fn view(self) -> ItemRef<'a> {
        ItemRef::Bytes(self)
    }

    #[inline(always)]
    fn from_view(view: ItemRef<'a>) -> Option<Self> {
        <&[u8]>::from_view(view)?.try_into().ok()
    }
}

impl Field for Vec<u8> {
    type Ref<'a> = &'a [u8];

    #[inline(always)]
    fn borrowed(&self) -> &[u8] {
        self
    }
}

impl Sealed for Vec<u8> {
    fn from_limbs(bits: u32, limb: impl Fn(u32) -> u64) -> Self {
        let mut bytes = vec![0; bits as usize / 8];
        fill_from_limbs(&mut bytes, limb);
        bytes
    }
}

impl<'a> Viewed<'a> for &'a [u8] {
    #[inline(always)]
    fn view(self) -> ItemRef<'a> {
        ItemRef::Bytes(self)
    }

    #[inline(always)]
    fn from_view(view: ItemRef<'a>) -> Option<Self> {
        let ItemRef::Bytes(bytes) = view else { return None };
        Some(bytes)
    }
}

impl Key for u64 {
    const TYPE: KeyType = KeyType::U64;
}

impl Key for u128 {
    const TYPE: KeyType = KeyType::U128;
}

impl<const N: usize> Key for [u8; N] {
    const TYPE: KeyType = KeyType::Bytes;
}

impl Key for Vec<u8> {
    const TYPE: KeyType = KeyType::Bytes;
}

impl Value for u64 {
    const TYPE: ValueType = ValueType::U64;
}

impl<const N: usize> Value for [u8; N] {
    const TYPE: ValueType = ValueType::Bytes;
}

impl Value for Vec<u8> {
    const TYPE: ValueType = ValueType::Bytes;
}
