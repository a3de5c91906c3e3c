//! Every fixture through the whole stack: against its brute-force optimum, and against a snapshot.

use xtask::{regress, tools};

#[test]
fn fixtures() {
    let (program, folder) = (tools::farflung(false).unwrap(), tools::root().join("fixtures"));
    let mut lines = String::new();
    for case in regress::cases(&folder).unwrap() {
        for method in ["auto", "greedy"] {
            let arguments = format!("{} --method {method}", case.arguments);
            let result = tools::solve(&program, &folder, &arguments).unwrap();
            assert!(!case.judge(&result).wrong, "{arguments}: {result}");
            let [value, bound] = ["value", "bound"].map(|key| result[key].as_f64().unwrap());
            lines += &format!(
                "{arguments}\n    {} {value:.4} of {bound:.4} {}\n",
                result["status"], result["selected"]
            );
        }
    }
    insta::assert_snapshot!(lines);
}
