uses math;
var base, e: integer; x: real;
begin
  for base in [2, 3, 7, 10] do
  begin
    for e := 1 to 6 do write(trunc(exp(e * ln(base))), ' ');
    writeln
  end;
  x := 2 * ln(3);
  writeln(trunc(exp(x)), ' ', trunc(exp(4 * ln(3))), ' ', int(exp(3 * ln(5))):0:0);
  for e := 1 to 6 do write(trunc(ln(power(10, e)) / ln(10)), ' ');
  e := 39;
  x := 7.3;
  writeln(trunc(power(3, e)), frac(x), power(x, 2.5), power(x, -3))
end.

// stdout: "2 4 8 16 32 64 \n"
// stdout: "3 9 27 81 243 729 \n"
// stdout: "7 49 343 2401 16806 117649 \n"
// stdout: "10 100 999 10000 100000 999999 \n"
// stdout: 9 81 125
// stdout: 1 2 3 4 5 6 4052555153018976267 2.99999999999999822364E-0001 1.43981651365720894384E+0002 2.57058174835547051410E-0003
