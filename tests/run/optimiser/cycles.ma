-- A count through an enumeration goes round at most once, also after steps that lead into the cycle.
-- flags: --prelude
-- skip: --eval -O0 stress --no-erase
-- run: 1000000000039 we
-- out: (mo, amber)
-- run: 1 su
-- out: (mo, warming)
data Day { mo; tu; we; th; fr; sa; su }
fun nx : Day -> Day { nx mo = tu; nx tu = we; nx we = th; nx th = fr; nx fr = sa; nx sa = su; nx su = mo }
fun after : Nat -> Day -> Day { after zero d = d; after (succ n) d = nx (after n d) }

data Light { off; warming; red; green; amber }
fun glow : Light -> Nat -> Light
{ glow light zero = light
; glow off (succ n) = glow warming n
; glow warming (succ n) = glow red n
; glow red (succ n) = glow green n
; glow green (succ n) = glow amber n
; glow amber (succ n) = glow red n
}
let main (n : Nat) (d : Day) : Day & Light = (after n d, glow off n)
