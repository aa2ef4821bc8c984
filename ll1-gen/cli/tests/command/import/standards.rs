//! Grammars of the size and the kind that standards have.

use std::fs;

use super::assert_language;
use crate::support::root;

#[test]
fn uris_in_abnf() {
    assert_language(
        include_str!("uri.abnf"),
        &[
            "https://user:secret@example.org:8080/a/b%20c;d?x=1&y=%C3%A9#top",
            "mailto:someone@example.org",
            "urn:isbn:0451450523",
            "file:///etc/hosts",
            "tel:+1-555-0100",
            "HTTP://192.0.2.255/",
            "http://192.0.2.256/",
            "ldap://[2001:db8::7]/c=GB?objectClass?one",
            "http://[::ffff:192.0.2.1]:80",
            "http://[1:2:3:4:5:6:7:8]",
            "http://[V1.a:b]",
            "a:",
        ],
        &[
            "",
            "//example.org",
            "1a:b",
            "http://a b",
            "a:%2",
            "http://[::1",
            "http://[1:2:3]",
            "http://[1::2::3]",
            "http://[::1.2.3.256]",
            "a:#b#c",
            "a:é",
        ],
    );
}

#[test]
fn json_in_the_ebnf_of_the_w3c() {
    let sample = fs::read_to_string(root().join("grammars/samples/json.json")).unwrap();
    let indented = format!("[{}0]", format!("{0}[{0}]{0},", " ".repeat(500)).repeat(20));
    assert_language(
        include_str!("json.ebnf"),
        &[
            &sample,
            &indented,
            " [ true , {\"true\" : null} , [ ] , -0.5E+3 ]\r\n",
            r#""\u00e9\\\/é nul false""#,
        ],
        &["", "[1,]", "01", "1 .5", "- 1", "tru e", "\"\t\"", r#""\x""#, r#""\u12g4""#, "{1:2}", "True"],
    );
}
