uses Metric, math, Imperial;
const Own = Scale + 1;
  Scale = 100;
var l: Metric.TLength;
  p: ^Imperial.TLength;
begin
  writeln(Name, ' ', Metric.Name, ' ', Own, ' ', Scale, ' ', Metric.Scale);
  writeln(Max(1, 2), ' ', Min(1, 2), ' ', Metric.Max(1, 2), ' ', Math.Min(1, 2));
  l := 2.5; new(p); p^ := 3;
  Metric.Count := 4; inc(Metric.Count); inc(Count);
  System.writeln(l:0:1, ' ', p^, ' ', Metric.Count, ' ', Imperial.Count)
end.
//- metric.pas
unit Metric;
interface
const Scale = 10;
type TLength = real;
var Count: integer;
function Name: string;
function Max(a, b: integer): integer;
implementation
function Name: string; begin Name := 'metre' end;
function Max(a, b: integer): integer; begin Max := -1 end;
end.
//- IMPERIAL.PAS
unit Imperial;
interface
const Scale = 12;
type TLength = integer;
var Count: integer = 7;
function Name: string;
function Min(a, b: integer): integer;
implementation
function Name: string; begin Name := 'foot' end;
function Min(a, b: integer): integer; begin Min := -Imperial.Scale end;
end.

// stdout: foot metre 13 100 10
// stdout: 2 -12 -1 1
// stdout: 2.5 3 5 8
