uses evens;
begin writeln(IsEven(10), ' ', IsEven(7), ' ', Calls) end.
//- evens.pas
unit evens;
interface
var Calls: integer = 100;
function IsEven(n: integer): boolean;
implementation
uses odds;
function IsEven(n: integer): boolean;
begin inc(Calls); IsEven := (n = 0) or IsOdd(n - 1) end;
begin writeln('evens ', Calls) end.
//- odds.pas
unit odds;
interface
function IsOdd(n: integer): boolean;
implementation
uses evens;
type TTest = function(n: integer): boolean;
const Test: TTest = @IsEven;
function IsOdd(n: integer): boolean;
begin IsOdd := (n <> 0) and Test(n - 1) end;
begin writeln('odds ', IsOdd(3), ' ', Calls) end.

// stdout: odds TRUE 102
// stdout: evens 102
// stdout: TRUE FALSE 112
