//! Random edits and positions. `SERVER_SEED` and `SERVER_EDITS` make a longer search of it.

use fastrand::Rng;
use serde_json::json;

use crate::client::{Client, position};

const TEXTS: [&str; 6] = [
    include_str!("../../examples/calculator.ma"),
    include_str!("../library/Lib/Base.ma"),
    include_str!("../../bench/checking/module.ma"),
    include_str!("../../bench/checking/classic.ma"),
    include_str!("../../examples/interpreter.ma"),
    include_str!("../../src/prelude.ma"),
];
const PIECES: &str = "( ) { } [ ] ; = -> : , . \\ _ ? @ # $ < > + :: \" ' {- -} -- 😀 é \n \n 0 x Set Size let in case if do fun data mutual fail import";
const METHODS: &str =
    "hover definition references rename completion codeAction documentSymbol formatting";

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |it| it.parse().unwrap())
}

fn somewhere(random: &mut Rng, text: &str) -> usize {
    text.floor_char_boundary(random.usize(..=text.len()))
}

/// No request may fail, and what is left of earlier checks must not change the diagnostics.
#[test]
fn random_edits_and_positions() {
    let mut random = Rng::with_seed(setting("SERVER_SEED", 1));
    let mut client = Client::new();
    let [pieces, methods] = [PIECES, METHODS].map(|it| it.split(' ').collect::<Vec<_>>());
    for round in 0..setting("SERVER_EDITS", 120) {
        if round % 10 == 0 {
            client.write("a.ma", TEXTS[(round / 10) as usize % TEXTS.len()]);
        }
        let text = client.texts["a.ma"].clone();
        let [start, from] = [(); 2].map(|()| somewhere(&mut random, &text));
        let [end, to] = [start, from].map(|it| text.ceil_char_boundary(it + random.usize(..12)));
        match random.u8(..3) {
            0 => client.edit("a.ma", start..end, ""),
            1 => client.edit("a.ma", start..start, &text[from..to]),
            _ => {
                client.edit("a.ma", start..start, &format!(" {} ", random.choice(&pieces).unwrap()))
            }
        }
        let (resumed, text) = (client.diagnostics(), client.texts["a.ma"].clone());
        assert!(resumed.iter().all(|it| it["code"].is_string()), "{text}\n{resumed:?}");
        for place in [text.floor_char_boundary(start), somewhere(&mut random, &text)] {
            let mut params = client.at("a.ma", position(&text[..place]));
            params["newName"] = json!("x");
            let method = format!("textDocument/{}", random.choice(&methods).unwrap());
            let response = client.request(&method, params);
            let is_refusal = method.ends_with("rename") && response["error"]["code"] == -32803;
            assert!(
                response.get("result").is_some() || is_refusal,
                "{method} at {place}:\n{text}\n{response}"
            );
        }
        if round % 5 == 4 {
            client.tell("textDocument/didClose", client.at("a.ma", position("")));
            client.receive(|it| it["method"].is_string() && it["params"]["version"].is_null());
            client.texts.clear();
            client.write("a.ma", &text);
            assert_eq!(client.diagnostics(), resumed, "{text}");
        }
    }
}
