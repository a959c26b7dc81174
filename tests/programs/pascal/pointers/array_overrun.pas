var a: array[1..3] of word; p: PWord;
begin p := @a[1]; dec(p); writeln(p^) end.

// error: `p^` is out of bounds: it needs 2 bytes at offset -2, but the variable of type `array [1..3] of word` has 6 bytes
// status: 3
