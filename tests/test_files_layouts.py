"""Each layout in many spellings, against the observations that were meant."""

# Each table is easiest to check on one line.
# ruff: noqa: E501

import re
from math import inf

import pytest
from layouts import loaded, observations, saved

import pybsr
from pybsr._data import specify

LIFE = {(120, 120): 1, (260, 260): 2, (410, 410): 1, (1000, inf): 5}
SHORT = {(120, 120): 1, (260, 260): 1, (410, 410): 1, (300, inf): 1, (1000, inf): 1}
READOUT = {(0, 100): 3, (100, 200): 7, (200, 300): 9, (300, inf): 19}
VALUES = {(40, 40): 3, (42, 42): 11, (44, 44): 25, (46, 46): 4}
LAB = {(0, 0.5): 2, (0, 1): 1, (0.7, 0.7): 1, (1.3, 1.3): 1, (4.1, 4.1): 1}
ONE_LIMIT = {(0, 0.5): 3, (0.7, 0.7): 1, (1.3, 1.3): 1, (4.1, 4.1): 1}
RUNOUTS = {(9e5, inf): 2, (52000, 52000): 1, (61000, 61000): 1, (88000, 88000): 1}
ONCE = {(0, 10): 1, (10, inf): 9, (0, 20): 4, (20, inf): 8, (0, 30): 7, (30, inf): 2}
LATE = {(0, 120, 120): 1, (50, 260, 260): 1, (200, 410, inf): 1, (90, 700, 700): 1}
AGES = {(10, 10): 1, (45, 45): 1, (59, inf): 1, (31, 31): 1}


def life(header, failed="F", censored="S"):
    return f"{header} / 120,{failed},1 / 260,{failed},2 / 410,{failed},1 / 1000,{censored},5"


def short(header, failed, censored):
    rows = zip(
        (120, 260, 300, 410, 1000), (failed, failed, censored, failed, censored), strict=True
    )
    return " / ".join([header, *(f"{time},{status}" for time, status in rows)])


def readout(header, first="0", last=""):
    return f"{header} / {first},100,3 / 100,200,7 / 200,300,9 / 300,{last},19"


def states(header, first, middle, last):
    return f"{header} / {first},3 / 100,200,{middle},7 / 200,300,{middle},9 / {last},19"


def lab(header, below, detected):
    rows = zip((0.5, 0.7, 0.5, 1, 1.3, 4.1), (0, 1, 0, 0, 1, 1), strict=True)
    return " / ".join([header, *(f"{x},{detected if seen else below}" for x, seen in rows)])


def words(word):
    return f"well,lead / A,{word} / B,{word} / C,0.7 / D,1.3 / E,4.1 / F,{word}"


def runouts(word):
    return f"specimen,cycles / A,{word} / B,52000 / C,61000 / D,88000 / E,{word}"


COUNTS = [
    *("Count", "qty", "Qty.", "Freq", "FREQUENCY", "n", "N", "Number", "# of units", "Weight"),
    *("No. of items", "n_units", "Quantity (pcs)", "Anzahl", "wt", "UnitCount", "No.", "units"),
]
PAIRS = [
    *("start,end", "Lower,Upper", "left,right", "from,to", "L,R", "HoursL,HoursU", "t0,t1"),
    *("Years Lower,Years Upper", "Start Time,End Time", "lower_bound,upper_bound", "von,bis"),
    *("Last Inspected,State End Time", "time1,time2", "min,max", "time,upper", "From (h),To (h)"),
    *("Interval start,Interval end", "last inspection,hours", "low,high", "start,stop"),
]
PLAIN = [
    *((life(f"hours,status,{name}"), LIFE) for name in COUNTS),
    *((f"strength,{name} / 40,3 / 42,11 / 44,25 / 46,4", VALUES) for name in COUNTS[:9]),
    ("strength,number failed / 40,3 / 42,11 / 44,25 / 46,4", VALUES),
    (life("Hours,Event,Count", "Fail", "Censored"), LIFE),
    (life("Hours,Censoring Indicator,Count", "Failed", "Censored"), LIFE),
    (life("event time,censor code,number of events", "F", "C"), LIFE),
    (life("Time,Status,Weight", "1", "0"), LIFE),
    (life("Time,Censor (1 = censored),Freq", "0", "1"), LIFE),
    (life("Cycles,Runout,Count", "no", "yes"), LIFE),
    (life("Stunden,Zustand,Anzahl", "Ausfall", "zensiert"), LIFE),
    (life("Kilometers,Failure Mode,Count", "Mode1", "Censored"), LIFE),
    (life("hours,type,count", "Exact", "Right"), LIFE),
    ("Count,Time,Type / 1,120,F / 2,260,F / 1,410,F / 5,1000,S", LIFE),
    ("id,hours,status,count / 1,120,F,1 / 2,260,F,2 / 3,410,F,1 / 4,1000,S,5", LIFE),
    ("hours,count / 120,1 / 260,2 / 410,1 / >1000,5", LIFE),
    ("Hours Event Count / 120.000 Fail 1.000 / 260.000 Fail 2.000 / 410.000 Fail 1.000 / 1000.000 Censored 5.000", LIFE),
    ("Hours,Event,Count,Volts / 120,Failure,1,35 / 260,Failure,2,40 / 410,Failure,1,46 / 1000,Censored,5,35", LIFE),
    # Failures and survivors, counted in columns of their own.
    ("time,failures,suspensions / 120,1,0 / 260,2,0 / 410,1,0 / 1000,0,5", LIFE),
    ("hours,failed,censored / 120,1, / 260,2, / 410,1, / 1000,,5", LIFE),
    ("hours,# Failed,# Removed / 120,1,0 / 260,2,0 / 410,1,0 / 1000,0,5", LIFE),
    ("time,n.risk,n.event / 120,9,1 / 260,8,2 / 410,6,1 / 1000,5,0", LIFE),
    ("time,n.risk,n.event,n.censor / 120,9,1,0 / 260,8,2,0 / 410,6,1,0 / 1000,5,0,5", LIFE),
    ("hours,failed,surviving / 120,1,8 / 260,2,6 / 410,1,5 / 1000,0,5", LIFE),
    ("start,end,failed,censored / 0,100,3,0 / 100,200,7,0 / 200,300,9,19", READOUT),
    ("interval,deaths,withdrawn / 0-100,3,0 / 100-200,7,0 / 200-300,9,19", READOUT),
    ("inspection time,failures,removed / 100,3,0 / 200,7,0 / 300,9,19", READOUT),
    ("readout hours,on test,failed / 100,38,3 / 200,35,7 / 300,28,9", READOUT),
    ("hours,inspected,failed / 10,10,1 / 20,12,4 / 30,9,7", ONCE),
    ("age,number tested,number cracked / 10,10,1 / 20,12,4 / 30,9,7", ONCE),
    ("hours,n,failures / 10,10,1 / 20,12,4 / 30,9,7", ONCE),
    *((f"{header} / 120,1,0 / 260,2,0 / 410,1,0 / 1000,0,5", LIFE) for header in ("Hours,No. failed,No. suspended", "Hours,F,S", "t,d,c", "months,returns,still in service")),
    ("t,n,d / 120,9,1 / 260,8,2 / 410,6,1 / 1000,5,0", LIFE),
    ("hours,failures,remaining / 120,1,8 / 260,2,6 / 410,1,5 / 1000,0,5", LIFE),
    ("day,alive / 0,38 / 100,35 / 200,28 / 300,19", READOUT),
    ("hours,units on test,new failures / 100,38,3 / 200,38,7 / 300,38,9", READOUT),
    ("temp,hours,sample size,cum failures / 85,100,20,1 / 85,200,20,5 / 85,300,20,9 / 125,100,18,2 / 125,200,18,5 / 125,300,18,10", READOUT),
    ("lot,hours,devices,failures / A,10,10,1 / B,20,12,4 / C,30,9,7", ONCE),
    ("hours,inspected,failed / 10,10,1 / 20,10,4 / 30,10,7", ONCE | {(20, inf): 6, (30, inf): 3}),
    ("midpoint,frequency,cumulative frequency,percent / 40,3,3,7 / 42,11,14,26 / 44,25,39,58 / 46,4,43,9", VALUES),
    # The same, as lists of times.
    *(
        (f"{header} / 120,300 / 260,1000 / 410,", SHORT)
        for header in (
            *("failures,right censored", "Failure Times,Suspension Times", "failed,survived"),
            *("Failures (h),Runouts (h)", "failures,right_censored", "Time to failure,Censored"),
        )
    ),
    ("suspensions,failures / 300,120 / 1000,260 / ,410", SHORT),
    ("id,cycles to failure,runout cycles / 1,120, / 2,,300 / 3,260, / 4,410, / 5,,1000", SHORT),
    ("unit,hours,suspended at / a,120, / b,,300 / c,260, / d,410, / e,,1000", SHORT),
    ("failures,number of failures,right censored,number of right censored / 120,1,1000,5 / 260,2,, / 410,1,,", LIFE),
    ("failures,qty,suspensions,qty / 120,1,1000,5 / 260,2,, / 410,1,,", LIFE),
    # Intervals.
    *((readout(f"{pair},count"), READOUT) for pair in PAIRS),
    *(
        (readout("Start,End,Frequency", first, last), READOUT)
        for first, last in (
            *(("*", "*"), ("", ""), ("NA", "NA"), ("0", "Inf"), ("-Inf", "inf"), (".", ".")),
            *(("0", "∞"), ("0", "-1"), ("0", "99999"), ("-", "+"), ("0", "survived"), ("0", ">300")),
        )
    ),
    (readout("start,end,failures"), READOUT),
    (readout("from,to,number failed"), READOUT),
    ("Freq,End,Start / 3,100,0 / 7,200,100 / 9,300,200 / 19,,300", READOUT),
    *((f"{pair} / 120,120 / 260,260 / 300, / 410,410 / 1000,", SHORT) for pair in ("last ok,first failed", "found good at,found failed at")),
    ("bin,count / under 100,3 / 100 to 200,7 / 200 to 300,9 / 300 and over,19", READOUT),
    ("hours,count / 0-100,3 / 100-200,7 / 200-300,9 / >300,19", READOUT),
    ("class,frequency / <100,3 / 100 – 200,7 / 200 – 300,9 / 300+,19", READOUT),
    ('interval,n / "(0,100]",3 / "(100,200]",7 / "(200,300]",9 / "(300,Inf)",19', READOUT),
    (states("Lower,Upper,Event,Count", "100,100,Left", "Interval", "300,300,Right"), READOUT),
    (states("Lower,Upper,Censoring Indicator,Count", "0,100,Left", "Interval", "300, ,Right"), READOUT),
    (states("HoursL,HoursU,Event,Count", "100,100,Left", "Interval", "300,300,Suspended"), READOUT),
    (states("Lower,Upper,Status,Weight", "0,100,Failed", "Failed", "300,300,Censored"), READOUT),
    (states("Last Inspected,State End Time,State F or S,Number in State", "0,100,F", "F", "0,300,S"), READOUT),
    (states("Last Inspected,State End Time,State,Number in State", "0,100,F", "F", "200,300,S"), READOUT),
    (states("start,end,status,count", "0,100,F", "F", "300,300,S"), READOUT),
    (states("start,end,status,count", "0,100,1", "1", "300,,0"), READOUT),
    (states("lower,upper,cens,count", "0,100,0", "0", "300,,1"), READOUT),
    (states("time,time2,event,count", "100,,2", "3", "300,,0"), READOUT),
    (states("Lower,Upper,Event,Count", "100,100,2", "3", "300,300,0"), READOUT),
    (states("left,right,type,n", ",100,L", "I", "300,,R"), READOUT),
    ("AsLow,AsHigh,AsCen / 0,0.5,TRUE / 0,0.5,TRUE / 0,1,TRUE / 0.7,0.7,FALSE / 1.3,1.3,FALSE / 4.1,4.1,FALSE", LAB),
    ("left,right / 120,120 / 260,260 / 300,NA / 410,410 / 1000,NA", SHORT),
    # A side for each row.
    *(
        (f"hours,{name},count / 10,{left},1 / 10,{right},9 / 20,{left},4 / 20,{right},8 / 30,{left},7 / 30,{right},2", ONCE)
        for name, left, right in (
            *(("event", "Left", "Right"), ("censoring", "L", "R"), ("sign", "<", ">")),
            *(("x1", "left-censored", "right-censored"), ("status", "Left", "Censored")),
        )
    ),
    (short("hours,censoring", "none", "right"), SHORT),
    (short("hours,mark", "", "+"), SHORT),
    (short("cycles,remark", "", "runout"), SHORT),
    (short("cycles,result", "Fracture", "No fracture"), SHORT),
    (short("time,status", "D", "A"), SHORT),
    (short("futime,fustat", "1", "0"), SHORT),
    (short("hours,P/F", "F", "P"), SHORT),
    (short("time,DEATH_EVENT", "1", "0"), SHORT),
    (short("OS_MONTHS,OS_STATUS", "1:DECEASED", "0:LIVING"), SHORT),
    (short("cycles,RO", "0", "1"), SHORT),
    (short("cycles,Runout", "", "x"), SHORT),
    (short("cycles,Failure location", "weld toe", "no failure"), SHORT),
    ("cycles,remarks / 120, / 260,grip failure / 300,Run out / 410, / 1000,runout", SHORT),
    ("cycles,status,notes / 120,F, / 260,F,grip / 300,S, / 410,F, / 1000,S,runout", SHORT),
    (short("hours,failure date", "2021-03-04", ""), SHORT),
    ("cycles / 120 / 260 / 300 (runout) / 410 / 1000 runout", SHORT),
    ("weeks / 120 / 260 / 300* / 410 / 1000*", SHORT),
    # Failure modes.
    ("km,Mode / 120,Surge / 260,Wear / 300,Suspended / 410,Surge / 1000,Suspended", SHORT),
    ("hours,cause / 120,seal / 260,shaft / 300,running / 410,unknown / 1000,running", SHORT),
    ("Miles,Mode,Event / 120,Mode1,Failure / 260,Mode2,Failure / 300,Censored,Censored / 410,Mode1,Failure / 1000,Censored,Censored", SHORT),
    ("hours,status,mode / 120,F,seal / 260,F,shaft / 300,S, / 410,F,seal / 1000,S,", SHORT),
    # Non-detects.
    *(
        (lab(f"lead,{name}", below, detected), LAB)
        for name, below, detected in (
            *(("remark", "<", ""), ("sign", "<", "="), ("Lab Qualifier", "U", ""), ("q", "U", "J")),
            *(("flag", "ND", ""), ("nondetect", "TRUE", "FALSE"), ("detected", "N", "Y")),
            *(("D_lead", "0", "1"), ("below_lod", "1", "0"), ("Detect Flag", "No", "Yes")),
            *(("condition", "Not Detected", "Detected"), ("condition", "Not Detected", "")),
            *(("left_censored", "1", "0"), ("censoring", "left", "none"), ("BDL", "yes", "no")),
        )
    ),
    *((lab(f"lead,{name}", *marks), LAB) for name, *marks in (("<LOQ?", "yes", "no"), ("above_lod", "0", "1"), ("flag", "UB", ""))),
    (lab("result,condition", "Present Below Quantification Limit", ""), LAB),
    ("parm_cd,remark_cd,result_va / 01049,<,0.5 / 01049,<,0.5 / 01049,<,1 / 01049,E,0.7 / 01049,,1.3 / 01049,,4.1", LAB),
    ("TIME,DV,BLQ / 2,0.5,1 / 4,0.5,1 / 8,1,1 / 2,0.7,0 / 4,1.3,0 / 8,4.1,0", LAB),
    ("lead / 0.5 U / 0.5U / 1 U / 0.7 J / 1.3 / 4.1", LAB),
    ("lead / ND(0.5) / ND<0.5 / ND (<1) / 0.7 / 1.3 / 4.1", LAB),
    ("result,MDL / ND,0.5 / ND,0.5 / ND,1 / 0.7,0.5 / 1.3,0.5 / 4.1,1", LAB),
    ("result,qualifier,reporting limit / ,U,0.5 / ,U,0.5 / ,U,1 / 0.7,,0.5 / 1.3,,0.5 / 4.1,,1", LAB),
    ("Month,Pb.orig,Pb,Censored / 1,<0.5,0.5,TRUE / 2,<0.5,0.5,TRUE / 3,<1,1,TRUE / 1,0.7,0.7,FALSE / 2,1.3,1.3,FALSE / 3,4.1,4.1,FALSE", LAB),
    # Late entry.
    ("entry,time,status / 0,120,1 / 50,260,1 / 200,410,0 / 90,700,1", LATE),
    ("start,stop,event / 0,120,1 / 50,260,1 / 200,410,0 / 90,700,1", LATE),
    ("age at entry,age at exit,died / 0,120,1 / 50,260,1 / 200,410,0 / 90,700,1", LATE),
    ("TruncTime,Hours,Event / 0,120,Fail / 50,260,Fail / 200,410,Censored / 90,700,Fail", LATE),
    ("entry,exit,time,died / 0,120,120,1 / 50,260,210,1 / 200,410,210,0 / 90,700,610,1", LATE),
    # Dates.
    ("installed,failed,last seen / 2020-01-05,2020-01-15, / 2020-01-01,2020-02-15, / 2020-01-02,,2020-03-01 / 2020-01-20,2020-02-20,", AGES),
    ("start date,end date,status / 05.01.2020,15.01.2020,F / 01.01.2020,15.02.2020,F / 02.01.2020,01.03.2020,S / 20.01.2020,20.02.2020,F", AGES),
    ("sold,returned,status / 1/5/2020,1/15/2020,F / 1/1/2020,2/15/2020,F / 1/2/2020,3/1/2020,S / 1/20/2020,2/20/2020,F", AGES),
    # Columns that only look as if they had a role.
    ("No.,hours,status / 2,120,F / 1,260,F / 3,300,S / 5,410,F / 4,1000,S", SHORT),
    ("No,time,status / 1,120,F / 2,260,F / 3,300,S / 4,410,F / 1,1000,S", SHORT),
    ("time,status,n / 120,1,5 / 260,1,4 / 300,0,3 / 410,1,2 / 1000,0,1", SHORT),
    ("time,status,weight / 120,1,71 / 260,1,64 / 300,0,80 / 410,1,77 / 1000,0,59", SHORT),
    ("time,status,eye / 120,1,left / 260,1,right / 300,0,left / 410,1,left / 1000,0,right", SHORT),
    ("min stress,max stress,cycles,status / 1,5,120,F / 1,5,260,F / 2,4,300,S / 2,4,410,F / 1,5,1000,S", SHORT),
    ("time,status,LowEq1,HiEq1 / 120,1,0,1 / 260,1,0,0 / 300,0,0,1 / 410,1,0,0 / 1000,0,0,1", SHORT),
    ("stress,N / 300,52000 / 280,61000 / 260,88000 / 240,>900000 / 220,>900000", RUNOUTS),
    ("state,price / ND,40 / SD,42 / MN,44", {(40, 40): 1, (42, 42): 1, (44, 44): 1}),
    ("part,runout / A,0.02 / B,0.05", {(0.02, 0.02): 1, (0.05, 0.05): 1}),
]  # fmt: skip

DATED = "serial,installed,failed / a,{},{} / b,{},{} / c,{}, / d,{},{}"
ASKED = [
    *((lab(header, "TRUE", "FALSE"), "--censored left", LAB) for header in ("As,AsCen", "obs,cen")),
    (lab("lead,censored", "1", "0"), "--censored left", LAB),
    (lab("Zn (mg/L),Censored", "yes", "no"), "--censored left", LAB),
    (lab("result,status", "censored", "uncensored"), "--censored left", LAB),
    (short("y,YCen", "FALSE", "TRUE"), "--censored right", SHORT),
    *(
        (words(word), "--detection-limit 0.5", ONE_LIMIT)
        for word in ("ND", "n.d.", "BDL", "<LOD", "< DL", "Not Detected", "below detection limit")
    ),
    ("ND / ND / 0.7 / 1.3 / 4.1 / ND", "--detection-limit 0.5", ONE_LIMIT),
    ("lead / ND / 0.7 / 1.3 / 4.1 / ND / ND", "--detection-limit 0.5", ONE_LIMIT),
    ("A,ND / B,ND / C,0.7 / D,1.3 / E,4.1 / F,ND", "--detection-limit 0.5", ONE_LIMIT),
    ("lead,flag / ,ND / ,ND / 0,ND / 0.7, / 1.3, / 4.1,", "--detection-limit 0.5", ONE_LIMIT),
    ("lead,LOD / ,0.5 / 0.5,0.5 / 0,1 / 0.7,0.5 / 1.3,0.5 / 4.1,1", "--detection-limit LOD", LAB),
    *(
        (runouts(word), "--runout 9e5", RUNOUTS)
        for word in ("runout", "Run-out", "DNF", "did not fail", "suspended", "no failure")
    ),
    ("cycles,status / ,S / 52000,F / 61000,F / 88000,F / ,S", "--runout 9e5", RUNOUTS),
    (short("time,cens", "1", "0"), "--failed 1", SHORT),
    (short("Time,Censor", "0", "1"), "--failed 0", SHORT),
    (short("time,status", "2", "1"), "--failed 2", SHORT),
    (short("rectime,censrec", "1", "0"), "--failed 1", SHORT),
    (short("week,arrest", "1", "0"), "--event arrest --failed 1", SHORT),
    (short("hours,c", "0", "1"), "--event c --failed 0", SHORT),
    (short("hours,result", "leak", "no leak"), "--failed leak", SHORT),
    (short("hours,outcome", "burst", "stopped"), "--failed burst", SHORT),
    (short("hours,failure mode", "seal", ""), "--event 'failure mode' --failed seal", SHORT),
    (life("hours,status,kpl"), "--weights kpl", LIFE),
    (life("", "F", "S"), "--column V1 --weights V3", LIFE),
    (readout("alku,loppu,kpl"), "--column alku --upper loppu --weights kpl", READOUT),
    (readout("start,end,kpl"), "--weights kpl", READOUT),
    ("days,fail / 100,3 / 200,7 / 300,9", "--on-test 38", READOUT),
    ("days,cumulative failures / 100,3 / 200,10 / 300,19", "--on-test 38", READOUT),
    ("start,end,status / 0,120,1 / 50,260,1 / 200,410,0 / 90,700,1", "--column end --entry start", LATE),
    ("start,end,status / 5,125,F / 40,300,F / 100,400,S / 90,500,F / 7,1007,S", "--column end --origin start", SHORT),
    (DATED.format("2020-01-05", "2020-01-15", "2020-01-01", "2020-02-15", "2020-01-02", "2020-01-20", "2020-02-20"), "--as-of 2020-03-01", AGES),
    (DATED.format("05/01/2020", "15/01/2020", "01/01/2020", "15/02/2020", "02/01/2020", "20/01/2020", "20/02/2020"), "--as-of 2020-03-01", AGES),
    (DATED.format("5 Jan 2020", "15 Jan 2020", "1-Jan-20", "15-Feb-20", "2 January 2020", "20Jan2020", "20Feb2020"), "--as-of 2020-03-01", AGES),
    ("installed,failed / 01/02/2020,03/02/2020 / 01/02/2020,06/03/2020", "--dates dmy", {(2, 2): 1, (34, 34): 1}),
    ("installed,failed / 01/02/2020,03/02/2020 / 01/02/2020,06/03/2020", "--dates mdy", {(60, 60): 1, (153, 153): 1}),
    ("hours,status,truncated at / 120,F,2000 / 260,F,2000 / 300,S,2000 / 410,F,2000 / 1000,S,2000", "--ignore 'truncated at'", SHORT),
    *((text, "--on-test 38", READOUT) for text in ("day,dead,alive / 100,3,35 / 200,10,28 / 300,19,19", "hours,tested,failed / 100,38,3 / 200,38,7 / 300,38,9", "day,alive / 100,35 / 200,28 / 300,19")),
    ("day,dead,alive / 10,1,9 / 20,4,6 / 30,7,3", "--on-test 30", ONCE | {(20, inf): 6, (30, inf): 3}),
    ("tl,tr,n / 0,100,3 / 100,200,7 / 200,300,9 / 300,,19", "--column tl --upper tr", READOUT),
    (life("miles,status,number of bearings"), "--weights 'number of bearings'", LIFE),
    (life("x,c,n", "0", "1"), "--event c --failed 0", LIFE),
    (short("hours,mode", "A", "S"), "--failed A", SHORT),
    (short("hours,failure code", "101", "0"), "--event 'failure code' --failed 101", SHORT),
    ("cycles,notes / 120,grip / 260, / 300,stopped / 410, / 1000,stopped", "--event notes --failed grip", SHORT),
    ("y,flag / 0.5,1 / 0.5,1 / 0.7,0 / 1.3,0 / 4.1,0 / 0.5,1", "--event flag --failed 0 --censored left", ONE_LIMIT),
    *((words(word), "--detection-limit 0.5", ONE_LIMIT) for word in ("<BG", "trace")),
    ("install year,failure year / 1990,2000 / 1960,2005 / 1961, / 1980,2011", "--column 'failure year' --origin 'install year' --as-of 2020", AGES),
    ("rating,count / 1,4 / 2,9 / 3,2", "--weights count", {(1, 1): 4, (2, 2): 9, (3, 3): 2}),
    ("rating,count / 1,4 / 2,9 / 3,2", "--column count", {(4, 4): 1, (9, 9): 1, (2, 2): 1}),
]  # fmt: skip


@pytest.mark.parametrize(("text", "expected"), PLAIN, ids=range(len(PLAIN)))
def test_a_layout_needs_no_flag(text, expected):
    account, spec = loaded(text)
    assert observations(spec) == expected
    assert (account["doubts"], account["dropped"]) == ([], 0)
    assert account["units"] == sum(expected.values())


@pytest.mark.parametrize(("text", "expected"), PLAIN, ids=range(len(PLAIN)))
def test_a_frame_from_read_has_the_same_observations(text, expected):
    table = pybsr.read(saved(text))
    assert [role["column"] for role in table.attrs["roles"]]
    assert observations(specify(table)) == expected


@pytest.mark.parametrize(("text", "flags", "expected"), ASKED, ids=range(len(ASKED)))
def test_a_question_names_flags_that_lead_to_the_right_reading(text, flags, expected):
    """Each flag is added only once a message has named it."""
    wanted, given = re.findall(r"--\S+(?: '[^']*'| [^-\s]\S*)?", flags), []
    while wanted:
        with pytest.raises(pybsr.DataError) as error:
            loaded(text, " ".join(given))
        named = [flag for flag in wanted if is_named(flag, str(error.value))]
        assert named, str(error.value)
        wanted, given = [flag for flag in wanted if flag not in named], given + named
    assert observations(loaded(text, flags)[1]) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Pb,Q,Zn,Q / 0.5,U,20, / 0.9,,5,U / 1.9,,31,",
        "r1,Pb,r2,Zn / <,0.5,,20 / ,0.9,<,5 / ,1.9,,31",
        "Pb,Pb MDL,Zn,Zn MDL / ND,0.5,20,5 / 0.9,0.5,ND,5 / 1.9,0.5,31,5",
    ],
)
def test_marks_and_limits_stay_with_their_own_analyte(text):
    assert observations(loaded(text, "--column Zn")[1]) == {(20, 20): 1, (0, 5): 1, (31, 31): 1}


@pytest.mark.parametrize(
    "text",
    [
        "y,Solar.R / 41,190 / 36, / 12,149",
        "y,deaths,area / 41,968,64 / 36,43,4 / 12,588,12",
        "y,F,M / 41,42,6 / 36,44,4 / 12,48,5",
        "y,N / 41,0 / 36,1 / 12,1",
        "y,N / 41,0.0cwt / 36,0.2cwt / 12,0.4cwt",
    ],
)
def test_other_measurements_are_left_alone(text):
    assert observations(loaded(text, "--column y")[1]) == {(41, 41): 1, (36, 36): 1, (12, 12): 1}


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("hours,cumulative % failed / 100,2 / 200,8 / 300,21", "shares of the units"),
        ("hours,failures A,failures B,suspensions / 10,1,0,0 / 20,2,1,0 / 30,0,3,12", "count units"),
        ("hours,Exact,Left,Right / 10,1,2,0 / 20,2,1,0 / 30,0,3,12", "count units"),
        ("Pb,Qual,hours / 0.5,U,20 / 0.9,,5 / 1.9,,31", "Which column do the marks"),
        ("hours,Pb,Pb MDL / 20,ND,0.5 / ND,0.9,0.5 / 31,1.9,0.5", "What was the detection limit"),
    ],
)  # fmt: skip
def test_choosing_a_column_does_not_silence_the_others(text, says):
    with pytest.raises(pybsr.DataError, match=says):
        loaded(text, "--column hours")


@pytest.mark.parametrize(
    "text",
    [
        "hours,failed,censored / 100,3,0 / 200,7,0 / 300,9,19",
        "hours,units at start,failures / 100,38,3 / 200,35,7 / 300,28,9",
        "hours,failures / 100,3 / 200,7 / 300,9 / >300,19",
    ],
)
def test_evenly_spaced_times_may_be_inspections(text):
    (doubt,) = loaded(text)[0]["doubts"]
    account, study = loaded(text, re.search(r"--on-test \d+", doubt)[0])
    assert (observations(study), account["doubts"]) == (READOUT, [])


def is_named(flag, message):
    """With its value, or with a placeholder for one."""
    return flag in message or re.search(rf"{flag.split()[0]}(?: [A-Z]{{3}}|[;.])", message)
