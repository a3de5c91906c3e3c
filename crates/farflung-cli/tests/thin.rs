//! `thin` as a user meets it.

mod common;

use common::Scratch;
use serde_json::json;

#[test]
fn points_exactly_the_spacing_apart_are_far_enough() {
    let line: String = (0..100).map(|x| format!("{x}\n")).collect();
    assert_eq!(Scratch::with(line).solve("thin a.csv --spacing 2")["value"], json!(50));
}

#[test]
fn the_order_of_the_rows_does_not_matter() {
    assert_eq!(Scratch::with("1\n0\n2\n").value("thin a.csv --spacing 1.5"), 2.0);
}

#[test]
fn the_higher_priority_is_kept_unless_the_other_is_fixed() {
    let folder = Scratch::with("x,rank\n0,1\n0.5,9\n");
    let result = folder.solve("thin a.csv --spacing 1 --priority rank");
    assert_eq!((&result["selected"], &result["value"]), (&json!([1]), &json!(9)));
    assert_eq!(folder.value("thin a.csv --spacing 1 --priority rank --fixed 0"), 1.0);
    folder
        .refuses("thin a.csv --spacing 1 --priority rank --fixed 0,1", &["row 1", "fixed", "0.5"]);
    folder.refuses("thin a.csv --spacing 1 --priority rnak", &["did you mean \"rank\""]);
}

#[test]
fn units_apply_on_the_globe_only() {
    let globe = Scratch::with("lon,lat\n179,0\n-179,0\n");
    assert_eq!(
        ["222km", "223km", "138mi", "222400"]
            .map(|spacing| globe.value(&format!("thin a.csv --spacing {spacing}"))),
        [2.0, 1.0, 2.0, 1.0]
    );
    globe.refuses("thin a.csv --spacing -1", &["--spacing"]);
    Scratch::with("0\n1\n").refuses("thin a.csv --spacing 1km", &["unit"]);
}
