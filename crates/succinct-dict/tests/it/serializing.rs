//! The feature `serde`.

use succinct_dict::{Sequence, Stored, WideMap, WideSet};

#[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
struct Everything {
    set: WideSet<u128>,
    map: WideMap<Vec<u8>>,
    #[serde(with = "succinct_dict::as_file")]
    sequence: Sequence,
}

#[test]
fn every_kind_comes_back() {
    let (set, map) = (WideSet::from_iter([1 << 100]), WideMap::from_iter([(vec![7; 20], 5)]));
    let everything = Everything { set, map, sequence: Sequence::from_iter([3, 1, 3]) };
    let text = serde_json::to_string(&everything).unwrap();
    assert_eq!(serde_json::from_str::<Everything>(&text).unwrap(), everything);
}

#[test]
fn the_serial_form_is_the_file_and_is_verified() {
    let set = WideSet::<u128>::from_iter([1 << 100]);
    let mut file = set.to_bytes();
    assert_eq!(serde_json::to_value(&set).unwrap(), serde_json::json!(file));
    file[9] ^= 1;
    let refusal = serde_json::from_value::<WideSet<u128>>(serde_json::json!(file)).unwrap_err();
    assert!(refusal.to_string().contains("checksum"), "{refusal}");
}
