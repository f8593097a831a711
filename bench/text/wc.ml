(* Lines, words and UTF-8 characters of standard input. *)
let () =
  let buffer = Bytes.create 65536 in
  let lines = ref 0 and words = ref 0 and characters = ref 0 and in_word = ref false in
  let rec read () =
    let count = input stdin buffer 0 (Bytes.length buffer) in
    for i = 0 to count - 1 do
      let c = Bytes.get buffer i in
      if Char.code c land 0xc0 <> 0x80 then incr characters;
      match c with
      | '\n' -> incr lines; in_word := false
      | ' ' | '\t' .. '\r' -> in_word := false
      | _ -> if not !in_word then incr words; in_word := true
    done;
    if count > 0 then read ()
  in
  read ();
  Printf.printf "%d %d %d\n" !lines !words !characters
