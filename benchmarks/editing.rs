//! What a client of the language server waits for.

use std::time::{Duration, Instant};
use std::{fs, thread};

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::Client;
use crate::process::{Time, check_once, save};
use crate::support::circuits::islands;
use crate::support::families::{endless, ring};
use crate::{corpus, header, row};

const REPEATS: usize = 7;

/// Replaces the first `old` of an ASCII text. Returns when that was sent.
fn edit(client: &mut Client, name: &str, text: &mut String, old: &str, new: &str) -> Instant {
    let at = text.find(old).unwrap();
    let [start, end] = [at, at + old.len()].map(|offset| {
        let before = &text[..offset];
        (before.matches('\n').count() as u32, (offset - before.rfind('\n').map_or(0, |end| end + 1)) as u32)
    });
    text.replace_range(at..at + old.len(), new);
    let sent = Instant::now();
    client.edit(name, start, end, new);
    sent
}

/// It is told each verdict, which follows the last of the diagnostics. Earlier ones may be only a part.
fn client_with_status(settings: Value) -> Client {
    let capabilities = json!({"experimental": {"causewayStatus": true}});
    Client::start_with(&[], json!({"capabilities": capabilities, "initializationOptions": settings}))
}

/// A person needs longer than this between two edits.
fn think() {
    thread::sleep(Duration::from_millis(300));
}

/// Each edit is the first of its kind that its server sees.
pub fn verdict_changing_edits() {
    header(&["Input", "Edit", "Cold check", "Breaking it", "Undoing that", "Mending it when opened broken"]);
    let (folder, ring, islands) = (TempDir::new().unwrap(), ring(300), islands(100_000));
    let (in_ring, in_islands) = (("ring 300", "ring.strl", &ring), ("islands 100000", "islands.bench", &islands));
    for ((title, name, text), description, sound, broken) in [
        (in_ring, "no token", "emit Token0", "nothing"),
        (in_ring, "every station drops the token", "emit TokenOut", "nothing"),
        (in_islands, "a gate in the middle", "a50060 = AND", "a50060 = XOR"),
        (in_islands, "a gate at the end", "c100060 = OR", "c100060 = XOR"),
        (in_islands, "a new loop", "w30000 = ", "stuck = OR(stuck, w29999)\nw30000 = "),
    ] {
        let (path, mut times) = (save(&folder, name, text), [const { Vec::new() }; 4]);
        for _ in 0..REPEATS {
            times[3].push(check_once(&path, "constructive"));
            for (mut text, edits) in [(text.clone(), 0..2), (text.replacen(sound, broken, 1), 2..3)] {
                let mut client = client_with_status(json!({}));
                client.open(name, &text);
                client.verdict(name);
                for kind in edits {
                    client.forget_unread();
                    think();
                    let (old, new, expected) =
                        if kind == 0 { (sound, broken, "non-constructive") } else { (broken, sound, "constructive") };
                    let sent = edit(&mut client, name, &mut text, old, new);
                    assert_eq!(client.verdict(name), expected);
                    times[kind].push(sent.elapsed());
                }
            }
        }
        let [breaking, undoing, mending, cold] = times.map(|times| Time::quantile(times, 0.5));
        row(&[&title, &description, &cold, &breaking, &undoing, &mending]);
    }
}

/// Before some emission of each file, `pause; ` is typed letter by letter.
pub fn typing_in_the_corpus() {
    let Some(corpus) = corpus("esterel") else { return };
    let entries = ["cec", "kieler"].into_iter().flat_map(|part| ignore::Walk::new(corpus.join(part)));
    let mut paths: Vec<_> = entries
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|end| end == "strl"))
        .collect();
    paths.sort();
    let (mut random, mut times, mut whole) = (SmallRng::seed_from_u64(0), Vec::new(), Vec::new());
    for text in paths.iter().map(|path| String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned()) {
        let lines = text.lines().zip(0u32..).filter(|(line, _)| line.trim_start().starts_with("emit "));
        let lines: Vec<u32> = lines.map(|(_, number)| number).collect();
        if lines.is_empty() || text.lines().count() > 1500 {
            continue;
        }
        let (mut client, line) = (Client::start(&[]), lines[random.random_range(0..lines.len())]);
        client.open("typed.strl", &text);
        client.diagnostics("typed.strl");
        for (letter, column) in "pause; ".chars().zip(0..) {
            let start = Instant::now();
            client.edit("typed.strl", (line, column), (line, column), &letter.to_string());
            client.diagnostics("typed.strl");
            times.push(start.elapsed());
            whole.extend(times.last().filter(|_| letter == ';'));
        }
    }
    header(&["Edits", "Count", "Median", "95th percentile", "Slowest"]);
    for (title, times) in [("All", times), ("Those that complete the statement", whole)] {
        let [median, high, slowest] = [0.5, 0.95, 1.0].map(|share| Time::quantile(times.clone(), share));
        row(&[&title, &times.len(), &median, &high, &slowest]);
    }
}

pub fn during_a_hard_proof() {
    let mut client = client_with_status(json!({"timeout": 3600}));
    client.open("ring.strl", &ring(3));
    client.diagnostics("ring.strl");
    let ask = |client: &mut Client, (method, name, line, character): (&str, &str, u32, u32)| {
        let place =
            json!({"textDocument": {"uri": client.uri(name)}, "position": {"line": line, "character": character}});
        let once = |_| {
            let start = Instant::now();
            assert!(!client.request(&format!("textDocument/{method}"), place.clone())["result"].is_null());
            start.elapsed()
        };
        let times: Vec<Duration> = (0..41).map(once).collect();
        [0.5, 1.0].map(|share| Time::quantile(times.clone(), share))
    };
    let requests = [
        ("another", ("hover", "ring.strl", 4, 24)),
        ("another", ("completion", "ring.strl", 4, 24)),
        ("the same", ("hover", "counter.strl", 1, 8)),
        ("the same", ("completion", "counter.strl", 2, endless().lines().nth(2).unwrap().len() as u32)),
    ];
    // This one gives up on the proof, and is idle then.
    let mut resting = client_with_status(json!({"timeout": 1}));
    for (name, text) in [("ring.strl", ring(3)), ("counter.strl", endless())] {
        resting.open(name, &text);
        resting.verdict(name);
    }
    let idle = requests.map(|(_, request)| ask(&mut resting, request));
    let (mut text, mut stops) = (endless(), Vec::new());
    client.open("counter.strl", &text);
    thread::sleep(Duration::from_secs(1));
    header(&["Request", "File", "Idle", "During the proof", "Ratio", "Slowest during the proof"]);
    for ((file, request), [idle, _]) in requests.into_iter().zip(idle) {
        let [busy, slowest] = ask(&mut client, request);
        row(&[&request.0, &file, &idle, &busy, &format!("{:.1}", busy.over(idle)), &slowest]);
    }
    for round in 0..REPEATS {
        let sent =
            edit(&mut client, "counter.strl", &mut text, "present Full", &format!("present{} tick", " ".repeat(round)));
        client.verdict("counter.strl");
        stops.push(sent.elapsed());
        text = endless();
        client.replace("counter.strl", &text);
        thread::sleep(Duration::from_secs(1));
    }
    println!("\nThe edit that stops the proof gets its diagnostics in at most {}.", Time::quantile(stops, 1.0));
}

/// Each edit changes the logic of the loop to something that it has never been before.
pub fn memory_over_many_edits() {
    let (mut client, mut text, mut old) = (client_with_status(json!({})), ring(8), "emit Token0".to_owned());
    client.open("ring.strl", &text);
    header(&["Edits", "Resident memory"]);
    for count in 1..=10_000u32 {
        let tests = (0..14).map(|bit| {
            format!("present {}Request{} then", if count >> bit & 1 == 1 { "pre(" } else { "(" }, bit % 8)
                .replace(" then", ") then")
        });
        let new = format!("emit Token0; {} emit Pass1{}", tests.collect::<Vec<_>>().join(" "), " end".repeat(14));
        edit(&mut client, "ring.strl", &mut text, &old, &new);
        assert_eq!(client.verdict("ring.strl"), "constructive");
        old = new;
        client.forget_unread();
        if [100, 1000, 5000, 10_000].contains(&count) {
            let status =
                fs::read_to_string(format!("/proc/{}/status", client.transport.process_id())).unwrap_or_default();
            row(&[
                &count,
                &status.lines().find_map(|line| line.strip_prefix("VmRSS:")).map_or("known only on Linux", str::trim),
            ]);
        }
    }
}
