var letters: array[0..1] of char; p: PChar;
begin letters[0] := 'a'; letters[1] := 'b'; p := letters; writeln(p) end.

// error: `p` is out of bounds: it needs 1 byte at offset 2, but the variable of type `array [0..1] of char` has 2 bytes
// status: 3
