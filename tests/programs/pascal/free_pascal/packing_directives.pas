{$packrecords 1}{$minenumsize 1}
type TSide = (left, right); TWide = (far = 300); TCell = record tag: TSide; n: longint end;
{$packrecords default}{$Z2}
type TKind = (one, two); TPair = record tag: TKind; n: longint end;
begin writeln(SizeOf(TSide), SizeOf(TWide), SizeOf(TCell), SizeOf(TKind), SizeOf(TPair)) end.

// stdout: 12528
