begin
  procedure nothing; ;
  procedure visit (depth, earlier); value depth;
    integer depth; procedure earlier;
  begin
    integer mark;
    procedure report;
      outinteger (1, mark);
    mark := depth × 10;
    if depth < 2 then visit (depth + 1, report)
    else earlier
  end;
  visit (1, nothing)
end
