<?xml version="1.0" encoding="UTF-8"?>
<INTPS>
  <vars>x,y</vars>
  <basis>
    <poly>x^2 - 1</poly>
    <poly>-x + y</poly>
  </basis>
</INTPS>
