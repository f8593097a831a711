(* The ten commonest words of the files that are named. Every byte beyond ASCII counts as a letter. *)
let tally : (string, int ref) Hashtbl.t = Hashtbl.create 1024

let count_file path =
  let channel = open_in_bin path in
  let text = really_input_string channel (in_channel_length channel) in
  let word = Buffer.create 32 in
  let finish () =
    if Buffer.length word > 0 then begin
      let key = Buffer.contents word in
      (match Hashtbl.find_opt tally key with
       | Some times -> incr times
       | None -> Hashtbl.add tally key (ref 1));
      Buffer.clear word
    end
  in
  String.iter
    (function
      | ('a' .. 'z' | 'A' .. 'Z' | '\128' .. '\255') as c -> Buffer.add_char word (Char.lowercase_ascii c)
      | _ -> finish ())
    text;
  finish ();
  close_in channel

let () =
  List.iter count_file (List.tl (Array.to_list Sys.argv));
  Hashtbl.fold (fun word times all -> (- !times, word) :: all) tally []
  |> List.sort compare
  |> List.iteri (fun i (times, word) -> if i < 10 then Printf.printf "%d %s\n" (-times) word)
