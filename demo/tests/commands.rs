//! Runs the demo as its users do.

use std::collections::HashMap;
use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;

const DEEP: usize = 100_000;

#[test]
fn the_tour_shows_every_command() {
    let tour = demo(&[], "").unwrap();
    for result in
        ["\n12\n", "\"conflicts\": []", "\n47\n", "skip_unless 2", "3:17: error", "cycles", "22  in all"]
    {
        assert!(tour.contains(result), "no {result:?} in\n{tour}");
    }
}

#[test]
fn input_comes_from_an_argument_a_file_or_standard_input() {
    assert_eq!(demo(&["calc", "-e", "-2^2"], "").unwrap(), "-4\n");
    assert_eq!(demo(&["run", "samples/shipping.tally"], "").unwrap(), "47\n");
    assert_eq!(demo(&["calc", "-"], "10 - 3 - 2.5\n").unwrap(), "4.5\n");
    assert!(
        demo(&["json", "absent.json"], "").unwrap_err().starts_with("error: cannot read \"absent.json\"")
    );
    assert!(demo(&["calculate"], "").unwrap_err().starts_with("usage:"));
}

#[test]
fn the_calculator_locates_its_errors() {
    assert_eq!(demo(&["calc"], "1 +\n2 / 0").unwrap_err(), "<stdin>:2:3: error: division by zero\n");
    assert_eq!(demo(&["calc"], "1 + 9^999").unwrap_err(), "<stdin>:1:5: error: this has no finite value\n");
    assert!(demo(&["calc"], "1 + * 2").unwrap_err().contains("<stdin>:1:5"));
}

#[test]
fn json_is_laid_out_as_serde_json_does() {
    let text = r#" {"a":[1,-2.5,[],{}, [[null]]],"b":{"c":true,"d":"é\n"},"e":false} "#;
    let value: serde_json::Value = serde_json::from_str(text).unwrap();
    assert_eq!(demo(&["json"], text).unwrap(), format!("{value:#}\n"));
    assert_eq!(demo(&["json"], "1.0E+999").unwrap(), "1.0E+999\n");
}

#[test]
fn toml_becomes_json() {
    let converted = demo(&["toml", "samples/shed.toml"], "").unwrap();
    let expected =
        r#"{"title": "Shed", "built": "2024-02-29", "walls": [{"size": {"width": 2.5, "height": 2}}]}"#;
    assert_eq!(
        converted.parse::<serde_json::Value>().unwrap(),
        expected.parse::<serde_json::Value>().unwrap()
    );
}

#[test]
fn a_duplicate_key_is_shown_in_both_places() {
    let expected = r#"error[duplicate-key]: the key `"b"` is defined twice
 --> <stdin>:3:4
  |
1 | a.b = 1
  |   - first defined here
3 | [a."b"]
  |    ^^^
"#;
    assert_eq!(demo(&["toml"], "a.b = 1\n\n[a.\"b\"]").unwrap_err(), expected);
}

#[test]
fn the_checker_reports_each_fault_once() {
    let program = "let a = b + 1;\nlet c = if a then 1 else 1 < 2;\nprint c == d;";
    let faults = "\
<stdin>:1:9: error: `b` has no value here
<stdin>:2:12: error: expected a truth value, found a number
<stdin>:2:26: error: expected a number, found a truth value
<stdin>:3:7: error: expected a number, found a truth value
<stdin>:3:12: error: `d` has no value here
";
    assert_eq!(demo(&["check"], program).unwrap_err(), faults);
}

#[test]
fn only_the_branch_that_is_taken_can_fail() {
    assert_eq!(demo(&["run"], "print if 0 == 0 then 1 else 1 / 0;").unwrap(), "1\n");
    let error = demo(&["run"], "print if 0 == 1 then 1 else 1 / 0;").unwrap_err();
    assert_eq!(error, "<stdin>:1:31: error: division by zero\n");
}

#[test]
fn compiled_code_prints_what_the_interpreter_does_within_the_estimate() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let statement = |_| format!("let x = {} / 100; print {};\n", expression(rng, 3), expression(rng, 3));
        let program = "let x = 1;\n".to_owned() + &(0..5).map(statement).collect::<String>();
        let (printed, cycles) = execute(&demo(&["compile"], &program).unwrap());
        assert_eq!(demo(&["run"], &program).unwrap(), printed, "{program}");
        let estimate = demo(&["cost"], &program).unwrap();
        let bounds: Vec<u64> = estimate.split(' ').filter_map(|word| word.parse().ok()).collect();
        assert!((bounds[0]..=bounds[bounds.len() - 1]).contains(&cycles), "{cycles}, not {estimate}");
    }
    assert_eq!(demo(&["cost"], "print if 1 < 2 then 3 / 4 else 5;").unwrap(), "6 to 28 cycles\n");
}

#[test]
fn plans_nest_by_indentation() {
    let plan = "\u{FEFF}a: 1\r\n\tb\r\n\r\n\t  c: 2\r\n\td: 4\r\ne";
    let report = "     7  a\n     2   b\n     2     c\n     4   d\n     0  e\n     7  in all\n";
    assert_eq!(demo(&["plan"], plan).unwrap(), report);
    assert!(demo(&["plan"], "a\n    b\n  c").unwrap_err().contains("<stdin>:3:3"));
    assert_eq!(demo(&["plan"], "1984 : 2 ").unwrap(), "     2  1984\n     2  in all\n");
    assert!(demo(&["plan"], "a: soon").unwrap_err().contains("<stdin>:1:4"));
}

#[test]
fn netstrings_hold_any_text() {
    assert_eq!(demo(&["strings"], "0:, 6: 1:é,,\n").unwrap(), "\"\"\n\" 1:é,\"\n");
    for (text, place) in [("9:short,", ":1:3"), ("1:é,", ":1:3"), ("1:ab,", ":1:4"), ("1:a", ":1:4")] {
        assert!(demo(&["strings"], text).unwrap_err().contains(place), "{text}");
    }
}

#[test]
fn nothing_overflows_the_stack() {
    let sum = "1+(".repeat(DEEP) + "0" + &")".repeat(DEEP);
    assert_eq!(demo(&["calc"], &sum).unwrap(), format!("{DEEP}\n"));
    let program = format!("print {sum};");
    assert_eq!(demo(&["run"], &program).unwrap(), format!("{DEEP}\n"));
    assert_eq!(demo(&["compile"], &program).unwrap().lines().count(), 2 * DEEP + 2);
    assert_eq!(demo(&["cost"], &program).unwrap(), format!("{} cycles\n", 2 * DEEP + 2));
    let arrays = "[".repeat(DEEP) + &"]".repeat(DEEP);
    assert!(demo(&["json"], &arrays).unwrap().split_whitespace().collect::<String>() == arrays);
    for toml in [format!("a = {arrays}"), "a.".repeat(DEEP) + "a = 1"] {
        assert!(demo(&["toml"], &toml).unwrap_err().starts_with("error[too-deep]"));
    }
}

/// Standard output on success, and else standard error.
fn demo(arguments: &[&str], input: &str) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1-demo"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return if rng.u8(..4) == 0 { "x".to_owned() } else { rng.u8(..4).to_string() };
    }
    let [a, b, c] = [(); 3].map(|()| expression(rng, depth - 1));
    match rng.u8(..6) {
        0 => format!("(if {a} < 2 then {b} else {c})"),
        1 => format!("(if {a} == 0 then {b} else {c})"),
        2 => format!("{a} + -{b}"),
        3 => format!("{a} - {b}"),
        4 => format!("({a}) * {b}"),
        _ => format!("{a} / 2"),
    }
}

/// A stack machine. Returns what the code prints, and the cycles that it takes.
fn execute(code: &str) -> (String, u64) {
    let (mut stack, mut variables) = (Vec::<i64>::new(), HashMap::new());
    let (mut printed, mut cycles) = (String::new(), 0);
    let mut lines = code.lines();
    while let Some(line) = lines.next() {
        let (operation, operand) = line.split_once(' ').unwrap_or((line, ""));
        let mut pop = || stack.pop().unwrap();
        let result = match operation {
            "push" => operand.parse().ok(),
            "load" => Some(variables[operand]),
            "negate" => Some(-pop()),
            "add" => Some(pop() + pop()),
            "subtract" => Some(-pop() + pop()),
            "multiply" => Some(pop() * pop()),
            "divide" => Some((pop(), pop())).map(|(rhs, lhs)| lhs / rhs),
            "less" => Some(i64::from(pop() > pop())),
            "equal" => Some(i64::from(pop() == pop())),
            _ => {
                match operation {
                    "store" => _ = variables.insert(operand, pop()),
                    "print" => printed += &format!("{}\n", pop()),
                    "skip_unless" if pop() != 0 => {}
                    _ => _ = lines.nth(operand.parse::<usize>().unwrap() - 1),
                }
                None
            }
        };
        stack.extend(result);
        cycles += match operation {
            "load" | "store" => 2,
            "multiply" => 3,
            "divide" => 20,
            _ => 1,
        };
    }
    (printed, cycles)
}
