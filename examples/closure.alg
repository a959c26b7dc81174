begin
  comment A procedure passed into a recursion keeps the activation that declared it.
    The first descent passes its report down to the third, which calls it.
    So report prints 1, although the most recent descent has depth = 3;

  procedure nothing; ;

  procedure descend(depth, callback); value depth; integer depth; procedure callback;
  begin
    procedure report;
      outinteger(1, depth);

    if depth = 1 then descend(2, report)
    else if depth = 2 then descend(3, callback)
    else callback
  end descend;

  descend(1, nothing);
  outstring(1, "\n")
end
