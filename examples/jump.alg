begin
  comment A jump out of a procedure. A label parameter carries its frame with it,
    and going to it ends every frame above that one at once;

  integer array square[1 : 20];
  integer i, position;

  procedure search(wanted, low, high, found);
    value wanted, low, high; integer wanted, low, high; label found;
  if low <= high then
  begin
    position := (low + high) % 2;
    if square[position] = wanted then go to found;
    if square[position] < wanted then search(wanted, position + 1, high, found)
    else search(wanted, low, position - 1, found)
  end search;

  for i := 1 step 1 until 20 do square[i] := i * i;
  search(169, 1, 20, success);
  outstring(1, "169 is no square\n");
  stop;

success:
  outstring(1, "169 is the square of ");
  outinteger(1, position);
  outstring(1, "\n")
end
