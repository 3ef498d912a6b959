//! `plowplan exact` and `plowplan decompose`.

use serde_json::{Value, json};

use crate::harness::Sandbox;

/// A stem from the depot, and three branches of lengths 2, 4 and 2.
fn fork(limits: Value) -> Sandbox {
    let edge = |from, to, length| json!({"from": from, "to": to, "length": length, "priority": 1, "method": "salt"});
    let mut instance = json!({
        "edges": [edge("d", "x", 1), edge("x", "a", 2), edge("x", "b", 4), edge("x", "c", 2)],
        "depots": [{"at": "d", "materials": ["salt"]}],
        "expected": {"vehicles": 99},
    });
    instance.as_object_mut().unwrap().extend(limits.as_object().unwrap().clone());
    let sandbox = Sandbox::new();
    sandbox.write("fork.json", instance.to_string());
    sandbox
}

#[test]
fn exact_finds_the_fewest_vehicles_and_proves_that_fewer_fail() {
    let sandbox = fork(json!({"max_length": 10}));
    let answer = sandbox.run("exact fork.json").exits(0).json();
    assert_eq!((&answer["feasible"], &answer["vehicles"]), (&json!(true), &json!(2)));
    assert_eq!(answer["algorithm"], "fast-roadnet");
    let long_branch = answer["routes"].as_array().unwrap().iter().find(|route| route["walk"] == json!([0, 2, 2, 0]));
    assert_eq!(long_branch.unwrap()["depot"], "d");
    assert_eq!(sandbox.run("exact fork.json --vehicles 1").exits(0).json()["feasible"], false);
}

#[test]
fn exact_finds_the_fairest_route() {
    let sandbox = fork(json!({"max_length": 20, "max_trip": 10}));
    let answer = sandbox.run("exact fork.json --fairest").exits(0).json();
    assert_eq!(answer["unfairness"], 2);
    assert_eq!(answer["routes"][0]["walk"], json!([0, 1, 1, 3, 3, 0, 0, 2, 2, 0]));
    sandbox.run("exact fork.json --fairest --vehicles 2").exits(2).logs("Leave out --vehicles");
}

#[test]
fn exact_answers_null_when_the_time_is_up() {
    let run = fork(json!({"max_length": 10})).run("exact fork.json --time-limit 1e-9").exits(0).logs("Undecided");
    assert_eq!(run.json()["feasible"], Value::Null);
}

#[test]
fn exact_explains_a_bad_instance() {
    for (limits, complaint) in [
        (json!({}), "missing field `max_length`"),
        (json!({"max_length": -1}), "fork.json, line 1: invalid value"),
        (json!({"max_length": 9, "max_trips": 9}), "unknown field `max_trips`"),
        (json!({"max_length": 9, "max_gap": {"1": []}}), "gaps for priority \"1\" is empty"),
        (json!({"max_length": 9, "depots": [{"at": "q", "materials": []}]}), "no edge ends at the depot \"q\""),
    ] {
        fork(limits).run("exact fork.json").exits(2).logs(complaint);
    }
    Sandbox::new().run("exact absent.json").exits(2).logs("absent.json: no such file");
}

#[test]
fn decompose_reads_and_writes_the_pace_formats() {
    let sandbox = Sandbox::new();
    sandbox.write("path.gr", "c a path\np tw 3 2\n1 2\r\n\n2 3\n").write("empty.gr", "p tw 0 0\n");
    for arguments in ["decompose path.gr", "decompose path.gr --time-limit 0.1"] {
        assert_eq!(sandbox.run(arguments).exits(0).stdout, "s td 2 2 3\nb 1 2 3\nb 2 1 2\n1 2\n");
    }
    assert_eq!(sandbox.run("decompose empty.gr").exits(0).stdout, "s td 1 0 0\nb 1\n");
}

#[test]
fn decompose_explains_a_bad_graph() {
    for (graph, complaint) in [
        ("", "bad.gr: holds no graph"),
        ("1 2\n", "line 1: this is not a header"),
        ("p tw 2 1\n1 3\n", "line 2: there is no vertex 3"),
        ("p tw 2 1\n1 x\n", "line 2: this is not an edge"),
        ("p tw 2 2\n1 2\n", "promises 2 edges, and the file has 1"),
        ("p tw 99999999999 0\n", "Give a smaller graph"),
    ] {
        Sandbox::new().write("bad.gr", graph).run("decompose bad.gr").exits(2).logs(complaint);
    }
}
