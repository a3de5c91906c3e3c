//! `pack` as a user meets it.

mod common;

use common::Scratch;
use serde_json::json;

#[test]
fn fractions_stay_exact() {
    let folder = Scratch::with("source,target\na,b\nb,c\n");
    let result = folder.solve("pack a.csv --delta 2/3");
    let offsets: Vec<_> = result["locations"]
        .as_array()
        .unwrap()
        .iter()
        .map(|point| point["offset_exact"].as_str().unwrap())
        .collect();
    assert_eq!((offsets, &result["status"]), (vec!["0", "2/3", "1/3", "1"], &json!("optimal")));
    assert_eq!(folder.value("pack a.csv --spacing 0.6667"), 3.0);
    assert_eq!(folder.value("pack a.csv -k 5"), 0.5);
    assert_eq!(folder.solve("pack a.csv -k 1")["value"], json!(null));
}

#[test]
fn decimal_lengths_that_add_up_exactly_lose_no_point() {
    assert_eq!(
        Scratch::with("u,v,length\n1,2,0.1\n2,3,0.2\n3,4,0.4\n").value("pack a.csv --spacing 0.1"),
        8.0
    );
}

#[test]
fn what_does_not_fit_is_refused() {
    let triangle = Scratch::with("1 2\n2 3\n3 1\n");
    triangle.refuses("pack a.csv --spacing 3/2 --method matching", &["NP-hard"]);
    triangle.refuses("pack a.csv --spacing 1 --method tree", &["cycles"]);
    triangle.refuses("pack a.csv --spacing 0", &["positive"]);
    triangle.refuses("pack a.csv --spacing 1e-9", &["limit"]);
    triangle.refuses("pack a.csv --spacing 1 -o a.geojson", &["no places"]);
}

#[test]
fn verify_rejects_points_that_are_too_close() {
    let folder = Scratch::with("1 2\n2 3\n3 1\n");
    let mut result = folder.solve("pack a.csv --spacing 1");
    result["locations"][0]["offset"] = json!(0.4);
    result["locations"][0]["offset_exact"] = json!("2/5");
    let run = folder.and("changed.json", result.to_string()).run("verify changed.json");
    assert!(run.status == 1 && run.err.contains("0.9 apart"), "{}", run.err);
}
