//! `select` and `verify` as a user meets them.

mod common;

use common::Scratch;
use serde_json::json;

#[test]
fn repeated_points_are_different_items() {
    let result = Scratch::with("0,0\n0,0\n1,0\n").solve("select a.csv -k 3");
    let mut selected: Vec<_> =
        result["selected"].as_array().unwrap().iter().map(|index| index.as_u64()).collect();
    selected.sort();
    assert_eq!((selected, &result["value"]), (vec![Some(0), Some(1), Some(2)], &json!(0)));
}

#[test]
fn impossible_counts_and_items_are_named() {
    let folder = Scratch::with("0\n1\n2\n");
    folder.refuses("select a.csv -k 4", &["4 of 3"]);
    folder.refuses("select a.csv -k 0", &["0 of 3"]);
    folder.refuses("select a.csv -k 1 --fixed 0,2", &["2 items are fixed", "only 1"]);
    folder.refuses("select a.csv -k 3 --fixed 2,2", &["fixed item 2 is given twice"]);
    folder.refuses("select a.csv -k 2 --start 3", &["start item 3"]);
    folder.refuses("select missing.csv -k 2", &["missing.csv"]);
    folder.refuses("select a.csv -k 2 --time-limit -1", &["--time-limit"]);
}

#[test]
fn one_item_has_no_finite_value() {
    let result = Scratch::with("0\n1\n").solve("select a.csv -k 1");
    assert_eq!(
        (&result["value"], &result["status"], &result["selected"]),
        (&json!(null), &json!("optimal"), &json!([0]))
    );
}

#[test]
fn greedy_lists_its_picks_and_radii() {
    let result =
        Scratch::with("0\n1\n2\n10\n").solve("select a.csv -k 3 --method greedy --start 2");
    assert_eq!(
        (&result["selected"], &result["radii"]),
        (&json!([2, 3, 0]), &json!([null, 8.0, 2.0]))
    );
    assert_eq!((&result["bound"], &result["guarantee"]), (&json!(4), &json!(2.0)));
}

#[test]
fn a_bad_row_is_named_and_can_be_skipped() {
    for bad in ["NaN", "inf", "", "abc"] {
        let folder = Scratch::with(format!("x,y\n0,0\n1,{bad}\n\n5,0\n"));
        folder
            .refuses("select a.csv -k 2", &["a.csv", "row 1 (line 3)", "\"y\"", "--skip-invalid"]);
        assert_eq!(folder.solve("select a.csv -k 2 --skip-invalid")["selected"], json!([0, 2]));
    }
    Scratch::with("1,1\n0,0\n")
        .refuses("select a.csv -k 2 --metric cosine", &["row 1", "zero vector"]);
}

#[test]
fn the_globe_wraps_and_its_columns_come_in_either_order() {
    for text in ["lon,lat\n179,0\n-179,0\n", "Latitude,Longitude\n0,179\n0,-179\n"] {
        assert_eq!(Scratch::with(text).value("select a.csv -k 2").round(), 222_390.0);
    }
    Scratch::with("lon,lat\n10,120\n0,0\n").refuses("select a.csv -k 2", &["row 0", "swapped"]);
}

#[test]
fn doubles_are_never_decided_in_singles() {
    for padding in [String::new(), ",10000000".repeat(20)] {
        let rows = ["10000000.00", "10000000.01", "10000000.03"].map(|x| format!("{x}{padding}\n"));
        assert_eq!(
            Scratch::with(rows.concat()).solve("select a.csv -k 2 --method greedy")["selected"],
            json!([0, 2])
        );
    }
}

#[test]
fn output_keeps_the_users_text_and_spares_the_input() {
    let folder = Scratch::with("id,name,x,y\n007,=1+1,-5,0\n008,b,0,0\n009,\"c, d\",5,0\n");
    assert_eq!(folder.run("select a.csv -k 2 -o out.csv --quiet").out, "");
    assert_eq!(folder.read("out.csv"), "id,name,x,y\n007,'=1+1,-5,0\n009,\"c, d\",5,0\n");
    folder.refuses("select a.csv -k 2 -o ./a.csv", &["input file"]);
    folder.refuses("select a.csv -k 2 -o nowhere/out.csv", &["folder does not exist"]);
    folder.refuses("select a.csv -k 2 -o out.doc", &["extension"]);
}

#[test]
fn verify_rejects_what_does_not_hold() {
    let folder = Scratch::with("0\n1\n2\n10\n");
    let result = folder.solve("select a.csv -k 3 --method greedy");
    for (key, wrong) in [
        ("selected", json!([0, 1, 3])),
        ("selected", json!([0, 3, 3])),
        ("value", json!(3)),
        ("bound", json!(1)),
        ("status", json!("optimal")),
    ] {
        let mut changed = result.clone();
        changed[key] = wrong;
        std::fs::write(folder.path("changed.json"), changed.to_string()).unwrap();
        assert_eq!(folder.run("verify changed.json").status, 1, "{key}");
    }
    let run = folder.and("a.csv", "0\n1\n2\n11\n").run("verify result.json");
    assert!(run.status == 1 && run.err.contains("has changed"));
}

#[test]
fn quotas_are_kept_or_explained() {
    let rows: String = (0..22)
        .map(|at| if at < 20 { format!("{},A\n", 10 * at) } else { format!("{at},B\n") })
        .collect();
    let folder = Scratch::with(format!("x,kind\n{rows}"));
    for objective in ["max-min", "max-sum"] {
        let result = folder.solve(&format!(
            "select a.csv -k 3 --objective {objective} --groups kind --quota B=1.."
        ));
        assert!(result["selected"][2].as_u64() >= Some(20) && result["status"] == "optimal");
    }
    folder.refuses(
        "select a.csv -k 3 --groups kind --quota B=3..3",
        &["group \"B\" has 2 items", "asks for 3"],
    );
    folder.refuses("select a.csv -k 3 --groups kind --quota 0..1", &["from 0 to 2", "k is 3"]);
    folder.refuses("select a.csv -k 3 --groups kind --quota C=1..2", &["no group \"C\""]);
}

#[test]
fn a_method_that_does_not_fit_says_why() {
    let rows: String = (0..20_000).map(|at| format!("{at},{}\n", at * at % 1009)).collect();
    let folder = Scratch::with(rows);
    folder.refuses(
        "select a.csv -k 9 --objective nearest-sum --method framework",
        &["hours", "greedy-nearest"],
    );
    folder.refuses("select a.csv -k 9 --method convex", &["convex position"]);
    folder.refuses("select a.csv -k 9 --objective remote-matching", &["even"]);
    assert_eq!(
        folder.solve("select a.csv -k 30 --objective remote-cycle --method greedy")["value_is_lower_bound"],
        true
    );
}
