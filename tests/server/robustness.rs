//! Nothing that a client sends ends the server, or holds it up.

use serde_json::json;

use crate::NATURALS;
use crate::client::Client;

#[test]
fn malformed_messages_get_errors() {
    let mut client = Client::new();
    for (body, code) in [
        ("{ not json", -32700),
        ("", -32700),
        ("[1]", -32600),
        ("{}", -32600),
        (r#"{"id": 1.5, "method": "shutdown"}"#, -32600),
    ] {
        client.send(body);
        assert_eq!(client.receive(|it| it["error"].is_object())["error"]["code"], code, "{body}");
    }
    client.send_bytes(
        b"junk\xFF\r\n\r\nContent-Length: many\r\n\r\n{}Content-Length: 99999999999999\r\n\r\n",
    );
    client.tell("textDocument/didChange", json!(3));
    client.tell("unknown/notice", json!({}));
    assert_eq!(client.request("unknown/request", json!({}))["error"]["code"], -32601);
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert!(
        client
            .ask("textDocument/hover", client.at("none.ma", json!({ "line": 9, "character": 9 })))
            .is_null()
    );
    assert_eq!(client.check("a.ma", "let a = b"), ["unknown-name"]);
}

#[test]
fn the_status_says_whether_shutdown_came_first() {
    for shuts_down in [true, false] {
        let mut client = Client::new();
        if shuts_down {
            client.ask("shutdown", json!(null));
            assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32600);
        }
        client.tell("exit", json!(null));
        assert_eq!(client.server.wait().unwrap().code(), Some(i32::from(!shuts_down)));
    }
}

/// With this budget, neither check would ever end.
#[test]
fn an_endless_check_holds_up_no_answer_and_no_edit() {
    let mut client = Client::start(&["--budget", "1000000000000000"]);
    let classic = format!(
        "{NATURALS}data Id (n : Nat) : Nat -> Set {{ refl : Id n n }}
        trustme fun spin : Nat -> Nat {{ spin n = spin n }}
        let stuck : Id (spin zero) zero = refl
        let after : Nat = ‸add zero zero"
    );
    let module = "import Lib.Base
        fun spin : Nat -> Bool { spin 0 = true; spin (succ n) = if spin n then spin n else false }
        let stuck : Id (spin 100) true = refl
        let after : Nat = ‸add 0 0";
    for text in [&classic, module] {
        assert!(client.question("hover", text).to_string().contains("Nat -> Nat -> Nat"));
        assert_eq!(client.check("b.ma", "let a = b"), ["unknown-name"]);
        assert_eq!(client.check("a.ma", "let a = b"), ["unknown-name"]);
    }
}

/// The streams tie knots in the values that their types compute.
#[test]
fn memory_stays_flat() {
    let module = "import Lib.Base
        cofun fibs : Stream Nat { fibs = 0 :: 1 :: zipWith (+) fibs (tail fibs) }
        let known : Id (nth 12 fibs) 144 = refl
        let last (n : Nat) = ‸n";
    let classic = format!(
        "{NATURALS}data Id (n : Nat) : Nat -> Set {{ refl : Id n n }}
        sized codata Stream : Size -> Set {{ next [i : Size] (head : Nat) (tail : Stream i) : Stream $i }} fields head, tail
        fun nth : Nat -> Stream # -> Nat {{ nth zero s = head # s; nth (succ n) s = nth n (tail # s) }}
        cofun up : [i : Size] -> Stream i -> Stream i {{ up ($ i) (next .i n s) = next i (succ n) (up i s) }}
        cofun nats : [i : Size] -> Stream i {{ nats ($ i) = next i 0 (up i (nats i)) }}
        let known : Id (nth 20 (nats #)) 20 = refl
        let last (n : Nat) = ‸n"
    );
    for text in [module, &classic] {
        let mut client = Client::new();
        let mut resident_kilobytes = |edits: std::ops::Range<u32>| {
            for number in edits {
                let params = client.write(
                    "a.ma",
                    &text
                        .replace("fibs", &format!("f{number}"))
                        .replace("nats", &format!("s{number}")),
                );
                assert!(client.diagnostics().is_empty());
                client.ask("textDocument/hover", params);
            }
            let status =
                std::fs::read_to_string(format!("/proc/{}/status", client.server.id())).unwrap();
            status
                .split("VmRSS:")
                .nth(1)
                .unwrap()
                .split_whitespace()
                .next()
                .unwrap()
                .parse::<u64>()
                .unwrap()
        };
        let (before, after) = (resident_kilobytes(0..100), resident_kilobytes(100..600));
        assert!(after < before + 8_000, "from {before} kB to {after} kB");
    }
}
