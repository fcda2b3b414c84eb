//! Serializes any [`Stored`] structure as the bytes of its file, checksum included.
//!
//! [`WideSet`] and [`WideMap`], and so [`Map`](crate::Map), implement serde's traits this way.
//! [`Set`](crate::Set) and [`Sequence`](crate::Sequence) come from crates that know no files, so
//! a field of those types names this module.
//!
//! ```
//! use succinct_dict::{Map, Set};
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Index {
//!     #[serde(with = "succinct_dict::as_file")]
//!     deleted: Set,
//!     owners: Map,
//! }
//!
//! let index = Index { deleted: Set::from_iter([7]), owners: Map::builder().build([(8, 1)])? };
//! let copy: Index = serde_json::from_str(&serde_json::to_string(&index)?)?;
//! assert!(copy.deleted.contains(7) && copy.owners == index.owners);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::{Key, Stored, Value, WideMap, WideSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

/// Serializes `structure` as a byte string.
///
/// # Errors
/// Those of `serializer`.
pub fn serialize<T: Stored, S: Serializer>(
    structure: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(&structure.to_bytes())
}

/// Deserializes a byte string and opens it.
///
/// # Errors
/// Those of `deserializer` and of [`Stored::from_bytes`].
pub fn deserialize<'de, T: Stored<Bytes = Vec<u8>>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    T::from_bytes(serde_bytes::deserialize(deserializer)?).map_err(Error::custom)
}

macro_rules! serde_as_file {
    ($type:ident<$($parameter:ident: $bound:ident),*>) => {
        impl<$($parameter: $bound,)* B: AsRef<[u8]>> Serialize for $type<$($parameter,)* B> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize(self, serializer)
            }
        }

        impl<'de, $($parameter: $bound),*> Deserialize<'de> for $type<$($parameter),*> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserialize(deserializer)
            }
        }
    };
}

serde_as_file!(WideSet<K: Key>);
serde_as_file!(WideMap<K: Key, V: Value>);
