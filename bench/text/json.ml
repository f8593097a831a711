(* Reads JSON from standard input and prints it indented, with scalars as they were written. *)
type json = Scalar of string | Array of json list | Object of (string * json) list

exception Expected of string

let text =
  let all = Buffer.create 65536 in
  (try while true do Buffer.add_channel all stdin 65536 done with End_of_file -> ());
  Buffer.contents all

let place = ref 0
let peek () = if !place < String.length text then text.[!place] else '\000'
let eat c = peek () = c && (incr place; true)

let rec skip_space () = match peek () with ' ' | '\n' | '\t' | '\r' -> incr place; skip_space () | _ -> ()

let digits () =
  let start = !place in
  while (match peek () with '0' .. '9' -> true | _ -> false) do incr place done;
  if !place = start then raise (Expected "a digit")

let number () =
  ignore (eat '-');
  if not (eat '0') then digits ();
  if eat '.' then digits ();
  if eat 'e' || eat 'E' then (ignore (eat '+' || eat '-'); digits ())

let escape () =
  match peek () with
  | '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' -> incr place
  | 'u' ->
    for _ = 1 to 4 do
      incr place;
      match peek () with '0' .. '9' | 'a' .. 'f' | 'A' .. 'F' -> () | _ -> raise (Expected "a hexadecimal digit")
    done
  | _ -> raise (Expected "an escape")

let rec quoted () =
  match peek () with
  | '"' -> incr place
  | '\\' -> incr place; escape (); quoted ()
  | c when c < ' ' -> raise (Expected "`\"`")
  | _ -> incr place; quoted ()

let keyword word = String.iter (fun c -> if not (eat c) then raise (Expected "a value")) word

let scalar () =
  let start = !place in
  (match peek () with
   | '"' -> incr place; quoted ()
   | '-' | '0' .. '9' -> number ()
   | 't' -> keyword "true"
   | 'f' -> keyword "false"
   | _ -> keyword "null");
  String.sub text start (!place - start)

let items closing item =
  let rec more sofar =
    let sofar = item () :: sofar in
    skip_space ();
    if eat ',' then more sofar else if eat closing then List.rev sofar else raise (Expected "`,`")
  in
  skip_space ();
  if eat closing then [] else more []

let rec value () =
  skip_space ();
  if eat '[' then Array (items ']' value)
  else if eat '{' then Object (items '}' member)
  else Scalar (scalar ())

and member () =
  skip_space ();
  if peek () <> '"' then raise (Expected "a name in quotes");
  let name = scalar () in
  skip_space ();
  if not (eat ':') then raise (Expected "`:`");
  (name, value ())

let out = Buffer.create 65536

let new_line depth =
  Buffer.add_char out '\n';
  if Buffer.length out > 60000 then (Buffer.output_buffer stdout out; Buffer.clear out);
  for _ = 1 to min depth 50 do Buffer.add_string out "  " done

let block depth opening closing write items =
  Buffer.add_char out opening;
  List.iteri (fun i item -> if i > 0 then Buffer.add_char out ','; new_line (depth + 1); write item) items;
  if items != [] then new_line depth;
  Buffer.add_char out closing

let rec write depth = function
  | Scalar spelling -> Buffer.add_string out spelling
  | Array elements -> block depth '[' ']' (write (depth + 1)) elements
  | Object members ->
    let member (name, json) = Buffer.add_string out name; Buffer.add_string out ": "; write (depth + 1) json in
    block depth '{' '}' member members

let () =
  try
    let json = value () in
    skip_space ();
    if !place < String.length text then raise (Expected "the end of the input");
    write 0 json;
    new_line 0;
    Buffer.output_buffer stdout out
  with Expected wanted -> Printf.eprintf "byte %d: expected %s\n" !place wanted; exit 1
