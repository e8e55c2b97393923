//! Diagnostics while one document is edited.

use serde_json::json;

use crate::client::{Client, range};
use crate::programs::{SOUND, STUCK};

const DOOR: &str = "door.strl";

#[test]
fn an_edit_brings_a_squiggle_and_its_undo_clears_it() {
    let mut client = Client::start(&[]);
    client.open(DOOR, SOUND);
    client.expect_clear(DOOR);

    client.edit(DOOR, (3, 12), (3, 21), "present Open else emit Open end");
    let [squiggle] = &client.diagnostics(DOOR)[..] else { panic!("one diagnostic is expected") };
    assert_eq!((&squiggle["code"], &squiggle["severity"]), (&json!("non-constructive"), &json!(1)));
    assert_eq!(squiggle["range"], range((3, 20), (3, 24)));
    assert!(squiggle["message"].as_str().unwrap().contains("`Open`"));
    assert_eq!(squiggle["relatedInformation"][0]["location"]["uri"], client.uri(DOOR));

    client.edit(DOOR, (3, 12), (3, 43), "emit Open");
    client.expect_clear(DOOR);
}

#[test]
fn columns_are_right_after_an_emoji_and_with_any_line_ending() {
    for (offered, agreed, emoji_width) in [(json!(null), "utf-16", 2), (json!(["utf-16", "utf-8"]), "utf-8", 4)] {
        let mut client = Client::start_with(&[], json!({"capabilities": {"general": {"positionEncodings": offered}}}));
        assert_eq!(client.server_capabilities["positionEncoding"], agreed);
        for (name, ending) in [("lf.strl", "\n"), ("crlf.strl", "\r\n"), ("cr.strl", "\r")] {
            client.open(name, &STUCK.replace("present", "%{😀}% present").replace('\n', ending));
            let (start, end) = ((4, 13 + emoji_width), (4, 17 + emoji_width));
            assert_eq!(client.diagnostics(name)[0]["range"], range(start, end));
            client.edit(name, start, end, "Push");
            client.expect_clear(name);
        }
    }
}

#[test]
fn a_burst_of_edits_ends_with_the_diagnostics_of_the_last_text() {
    let mut client = Client::start(&[]);
    client.open(DOOR, STUCK);
    // Each pair of edits cures the error, then brings it back one line lower.
    for line in 4..254 {
        client.edit(DOOR, (line, 8), (line, 12), "Push");
        client.edit(DOOR, (line, 0), (line, 12), "\npresent Open");
    }
    let mut last_version = 0;
    while last_version < 501 {
        let publication = client.publication(DOOR);
        let version = publication["version"].as_u64().unwrap() as u32;
        assert!(version >= last_version);
        let diagnostics = publication["diagnostics"].as_array().unwrap();
        if diagnostics.iter().any(|diagnostic| diagnostic["code"] == "undecided") {
            continue;
        }
        let line = 4 + version / 2;
        let expected = (version % 2 == 1).then(|| range((line, 8), (line, 12)));
        let ranges: Vec<_> = diagnostics.iter().map(|diagnostic| diagnostic["range"].clone()).collect();
        assert_eq!(ranges, Vec::from_iter(expected), "version {version}");
        last_version = version;
    }
}

#[test]
fn typing_gives_what_opening_the_same_text_gives() {
    let mut client = Client::start(&[]);
    client.open("untitled:typed", "");
    for (offset, character) in STUCK.char_indices() {
        client.edit("untitled:typed", (99, 0), (99, 0), &character.to_string());
        let typed = client.squiggles("untitled:typed");
        let fresh = format!("untitled:{offset}");
        client.open(&fresh, &STUCK[..=offset]);
        assert_eq!(typed, client.squiggles(&fresh), "{}", &STUCK[..=offset]);
        assert!(!typed.is_empty(), "{}", &STUCK[..=offset]);
        client.tell("didClose", &fresh);
    }
}

#[test]
fn the_changes_of_one_message_apply_in_order() {
    let mut client = Client::start(&[]);
    client.open(DOOR, SOUND);
    let line_above = json!({"range": range((0, 0), (0, 0)), "text": "\n"});
    client.change(DOOR, json!([{"text": STUCK}, line_above, {"range": range((4, 6), (4, 10)), "text": "Pull"}]));
    assert_eq!(client.squiggles(DOOR), ["4 unknown-name"]);
}

#[test]
fn closing_clears_the_diagnostics() {
    let mut client = Client::start(&[]);
    client.open(DOOR, STUCK);
    assert_eq!(client.squiggles(DOOR), ["4 non-constructive"]);
    client.tell("didClose", DOOR);
    assert_eq!(client.publication(DOOR)["diagnostics"], json!([]));
    client.open(DOOR, STUCK);
    assert_eq!(client.squiggles(DOOR), ["4 non-constructive"]);
}
