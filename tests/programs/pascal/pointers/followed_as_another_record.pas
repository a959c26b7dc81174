type TCat = record lives: integer end; TDog = record tricks: integer end;
var cat: TCat; dog: ^TDog;
begin cat.lives := 9; dog := @cat; writeln(dog^.tricks) end.

// error: the pointer in `dog^` points to a value of type `TCat`, but is followed as `TDog`
// status: 3
