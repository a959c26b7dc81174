var p: pointer; s: AnsiString; text: PChar; f: file of byte; n: integer;
  screen: byte absolute $B800;
procedure Look(const x; var y);
begin
  n := x;
  y := x;
  integer(x) := 1
end;
procedure Say(values: array of const); begin end;
begin
  p := @(n + 1);
  text := s;
  Look(1, n);
  Look(n, 2);
  Say([f]);
  reset(f, 1);
  BlockRead(f, n, 1);
  writeln(p^)
end.

// error[unsupported-feature]: `absolute` with an address is not supported
// error[type-mismatch]: an integer is needed here, but this is an untyped variable
// error[type-mismatch]: this is an untyped variable, but not of the type that is needed here
// error[misused-name]: `x` cannot be changed
// error[misused-name]: only a variable has an address, but this is only a value
// error[type-mismatch]: a pointer of type `^char` is needed here, but this is a string
// error[type-mismatch]: an untyped parameter needs a variable, but this is a constant
// error[misused-name]: a variable is needed here, because it will be changed
// error[type-mismatch]: an `array of const` cannot hold a file of byte
// error[argument-count]: `reset` takes 1 parameter, but 2 are given
// error[type-mismatch]: an untyped file is needed here, but this is a file of byte
// error[type-mismatch]: an untyped variable cannot be written as text
// status: 1
