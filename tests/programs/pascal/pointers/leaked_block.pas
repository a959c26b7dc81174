var p: pointer;
begin GetMem(p, 100) end.

// run: --leaks
// warning: 1 object made here was never disposed of (100 bytes)
// status: 0
