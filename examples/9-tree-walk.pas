{ A procedure that is passed keeps the frame that declared it.
  Each walk hands its own spell to the next. At a leaf, the spells call one another up to the
  root, and each finds its own folder through its static link. No path is ever stored.

  blockscope trace examples/9-tree-walk.pas --at 49 }
program folders(output);
type
  tree = ^node;
  node = record
    name: char;
    left, right: tree
  end;
var
  root: tree;

function branch(name: char; left, right: tree): tree;
var
  made: tree;
begin
  new(made);
  made^.name := name;
  made^.left := left;
  made^.right := right;
  branch := made
end;

procedure walk(folder: tree; procedure above);

  procedure spell;
  begin
    above;
    write('/', folder^.name)
  end;

begin
  if folder^.left <> nil then
    walk(folder^.left, spell);
  if folder^.right <> nil then
    walk(folder^.right, spell);
  if folder^.left = folder^.right then
  begin
    spell;
    writeln
  end
end;

procedure home;
begin
  write('~')
end;

begin
  root := branch('a', branch('b', branch('c', nil, nil), nil), branch('d', nil, nil));
  walk(root, home)
end.
