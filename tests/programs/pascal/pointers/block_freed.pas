var p, q: PByte;
begin
  GetMem(p, 8); q := p + 2;
  ReallocMem(p, 16);
  q^ := 1
end.

// error: dangling pointer in `q^`: the object made on line 3 and disposed of on line 4 is used
// status: 3
