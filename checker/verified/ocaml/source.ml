(* A file or pipe, read once, a byte at a time. *)

type t = {
  name : string;
  channel : in_channel;
  buffer : Bytes.t;
  mutable next : int;
  mutable length : int;
  mutable consumed : int; (* Bytes before the buffer *)
  mutable at_end : bool;
  mutable start : string; (* Enough of the first bytes to tell the format *)
  mutable line : int;
  mutable line_offset : int;
}

let eof = -1

let read_more source =
  let room = Bytes.length source.buffer - source.length in
  match input source.channel source.buffer source.length room with
  | 0 -> source.at_end <- true
  | count -> source.length <- source.length + count
  | exception Sys_error cause -> Report.no_verdict "%s: cannot read: %s" source.name cause

let open_file path =
  let name, channel =
    if path = "-" then ("<stdin>", stdin)
    else (path, try open_in_bin path with Sys_error cause -> Report.no_verdict "%s" cause)
  in
  let source =
    { name; channel; buffer = Bytes.create 65536; next = 0; length = 0; consumed = 0;
      at_end = false; start = ""; line = 1; line_offset = 0 }
  in
  while source.length < 8 && not source.at_end do read_more source done;
  source.start <- Bytes.sub_string source.buffer 0 (min 8 source.length);
  source

let refill source =
  source.consumed <- source.consumed + source.length;
  source.next <- 0;
  source.length <- 0;
  if not source.at_end then read_more source;
  if source.length = 0 then eof else Bytes.get_uint8 source.buffer 0

let peek source =
  if source.next < source.length then Bytes.get_uint8 source.buffer source.next else refill source

(* Only after [peek] has found a byte. *)
let advance source = source.next <- source.next + 1

let offset source = source.consumed + source.next
let column source = offset source - source.line_offset + 1

let start_line source =
  source.line <- source.line + 1;
  source.line_offset <- offset source

let place source line column = Printf.sprintf "%s:%d:%d" source.name line column
let here source = place source source.line (column source)
