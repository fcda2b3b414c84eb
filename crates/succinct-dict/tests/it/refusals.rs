//! Bad input gets an error that names its position and its cause.

use crate::LAYOUTS;
use std::fmt::Debug;
use succinct_dict::{InputError, MAX_ITEM_LEN, Map, WideMap, WideSet};

#[track_caller]
fn refused(outcome: Result<impl Debug, InputError>, message: &str) {
    assert_eq!(outcome.unwrap_err().to_string(), message);
}

#[test]
fn a_key_with_two_values() {
    for layout in LAYOUTS {
        let builder = Map::builder().layout(layout);
        assert_eq!(Vec::from_iter(&builder.build([(8, 1), (8, 1)]).unwrap()), [(8, 1)]);
        refused(
            builder.build([(9, 0), (8, 2), (1, 1), (8, 2), (8, 1)]),
            "key 8 has the value 2 at position 1 and 1 at position 4",
        );
        let bytes = WideMap::builder().layout(layout).build([([1, 171], [0]), ([1, 171], [255])]);
        refused(bytes, "key 0x01ab has the value 0x00 at position 0 and 0xff at position 1");
    }
}

#[test]
fn a_key_or_a_value_out_of_range() {
    for layout in LAYOUTS {
        let builder = Map::builder().layout(layout).universe(100).value_range(3);
        refused(
            builder.build([(5, 0), (100, 0), (1, 0)]),
            "key 100 at position 1 is not below the universe 100",
        );
        refused(
            builder.build([(5, 0), (2, 3)]),
            "value 3 of key 2 at position 1 is not below the value range 3",
        );
        refused(
            builder.labels(["a"]).build([(5, 1)]),
            "value 1 of key 5 at position 0 is not below the value range 1",
        );
        refused(
            WideSet::<u128>::builder().layout(layout).key_bits(70).build([1 << 70, 3]),
            "key 1180591620717411303424 at position 0 is not below the universe 1180591620717411303424",
        );
    }
}

#[test]
fn a_stream_goes_on_after_a_refusal() {
    for layout in LAYOUTS {
        let mut stream = Map::builder().layout(layout).universe(100).value_range(3).stream();
        refused(stream.push(100, 0), "key 100 at position 0 is not below the universe 100");
        stream.push(8, 1).unwrap();
        stream.push(8, 1).unwrap();
        refused(stream.push(8, 2), "key 8 has the value 1 at position 0 and 2 at position 2");
        refused(stream.push(7, 0), "key 7 at position 2 follows the larger key 8");
        refused(stream.push(9, 3), "value 3 of key 9 at position 2 is not below the value range 3");
        stream.push(9, 2).unwrap();
        assert_eq!(Vec::from_iter(&stream.finish().unwrap()), [(8, 1), (9, 2)]);
    }
}

#[test]
fn byte_strings_of_unequal_or_excessive_length() {
    let message = "0x03 at position 1 is not 2 bytes long like the others";
    refused(WideSet::builder().build([vec![1, 2], vec![3]]), message);
    refused(WideMap::builder().build([(5u64, vec![1, 2]), (4, vec![3])]), message);

    let longest = vec![7; MAX_ITEM_LEN];
    let map = WideMap::builder().build([(longest.clone(), longest.clone())]).unwrap();
    assert_eq!(map.get(&longest), Some(&longest[..]));
    let message = "keys and values may have 65535 bytes, but these have 65536";
    refused(WideSet::builder().build([vec![0; MAX_ITEM_LEN + 1]]), message);
    refused(WideMap::builder().build([(0u64, vec![0; MAX_ITEM_LEN + 1])]), message);
}

#[test]
fn impossible_options_even_without_input() {
    refused(Map::builder().key_bits(65).build([]), "u64 keys cannot have a universe of 2^65");
    refused(
        Map::builder().universe((1 << 64) + 1).stream().finish(),
        "u64 keys cannot have a universe of 18446744073709551617",
    );
    refused(
        WideSet::<u128>::builder().key_bits(u32::MAX).build([]),
        "u128 keys cannot have a universe of 2^4294967295",
    );
    refused(
        WideSet::<[u8; 2]>::builder().key_bits(24).build([]),
        "byte-string keys cannot have a universe of 2^24",
    );
    refused(
        WideSet::<Vec<u8>>::builder().universe(1000).build([]),
        "byte-string keys cannot have a universe of 1000",
    );
    refused(
        Map::builder().value_range((1 << 64) + 1).stream().finish(),
        "the value range 18446744073709551617 is larger than 2^64",
    );
    assert!(matches!(Map::builder().cell_keys(0).build([]), Err(InputError::Set(_))));
    assert_eq!(WideSet::<Vec<u8>>::builder().key_bits(160).build([]).unwrap().key_bits(), 160);
}
