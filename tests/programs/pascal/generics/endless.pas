{$mode delphi}
type
  TPair<T> = record a, b: T end;
  TNest<T> = class Inner: TNest<TPair<T>> end;
procedure Grow<T>(x: T);
var one: TPair<T>; other: TArray<T>;
begin Grow<TPair<T>>(one); Grow<TArray<T>>(other) end;
var nest: TNest<char>;
begin Grow<char>('a') end.

// error[unsupported-feature]: in `TNest<TPair<TPair<char>>>`: a generic whose declaration needs itself with other arguments is not supported
// error[invalid-declaration]: this needs further specializations without end
// status: 1
