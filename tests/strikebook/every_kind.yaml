# A made-up exchange with every kind of entry, and of filing.
format: 1
exchange:
  code: NEW
  name: New Exchange
  time_zone: America/Chicago
  public_calendar: {market: XNYS, first_year: 2014, last_year: 2022}
calendars:
  - {name: London, complete_from: 2014-01-01, complete_through: 2015-12-31, dates: {2015-05-04: May Day}}
futures:
  - {code: XF, name: X futures, chapter: 1}
  - {code: YF, name: Y futures}
chapters:
  - number: 1
    title: X Futures
    rules:
      - number: 1.01
        title: Months
        baselines:
          - trade_date: 2016-01-04
            text: Twelve months, which end on the third business day before the 25th.
            terms:
              months: {groups: [{nearest: 12}]}
              termination: {cases: [{months_before: 1, day: 25, business_days_before: 3}]}
  - number: 2
    title: X Options
    products:
      - {code: XO, name: X options, future: XF}
      - {code: XN, name: New X options, future: XF, awaits_filing: true}
    rules:
      - number: 2.01
        title: Months
        baselines:
          - trade_date: 2016-01-04
            text: Six months.
            terms:
              months: {groups: [{nearest: 6}]}
              underlying: {cycle: [Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec]}
              termination: {cases: [{count_from: future, business_days_before: 2}]}
      - number: 2.02
        title: Strikes
        baselines:
          - trade_date: 2016-01-04
            text: "(a) Ten each side.\n\n(b) The Exchange may add more."
            terms: {strikes: {schedules: [{paragraph: (a), band: {step: 1, each_side: 10}}]}}
            readings:
              - {place: 2.02(b), fault: Who decides., choice: Staff., reason: Practice., filings: [17-2]}
              - {place: 2.02(a), fault: At 25., choice: Use it., reason: Practice., price: 25, use_paragraph: (a)}
          - trade_date: 2016-06-01
            text: "(a) Ten each side.\n\n(b) The Exchange may add more.\n\n(c) More."
            terms: {strikes: {schedules: [{paragraph: (a), band: {step: 1, each_side: 10}}]}}
      - {number: 2.03, title: Spare}
      - {number: 2.04, title: Spare too}
      - title: Fee Schedule
        baselines: [{trade_date: 2016-01-04, text: A dollar.}]
  - number: 3
    title: Y Options
    products: [{code: YO, name: Y options, future: YF}]
    rules:
      - number: 3.01
        title: Strikes
        baselines: [{trade_date: 2016-01-04, text: See 2.02., terms: {elsewhere: [{topic: strikes, rule: 2.02}]}}]
filings:
  - number: 17-1
    subject: More strikes
    regulation: 40.6(a)
    status: filed
    filed_on: 2017-01-03
    trade_date: 2017-02-01
    products: [XO, YO]
    amendments:
      - {rule: fee-schedule, text: Two dollars.}
      - rule: 2.02
        text: "(a) Twenty each side.\n\n(b) The Exchange may add more."
        terms: {strikes: {schedules: [{paragraph: (a), band: {step: 1, each_side: 20}}]}}
        readings: [{place: The letter, fault: A slip., choice: Ignore it., reason: Plain.}]
  - {number: 17-2, subject: Lists XN, status: filed, filed_on: 2017-03-30, trade_date: 2017-03-01, products: [XN], product_change: lists}
  - number: 17-3
    subject: Fewer futures
    status: filed
    filed_on: 2017-04-03
    trade_date: 2017-05-01
    amendments:
      - {rule: 1.01, text: Three months., terms: {months: {groups: [{of: [Mar], nearest: 3}]}, termination: {cases: [{months_before: 1, day: 25}]}}}
  - {number: 17-4, subject: Fees, status: withdrawn, filed_on: 2017-05-01, trade_date: 2017-06-01, amendments: [{rule: fee-schedule, text: Three dollars.}]}
  - {number: 17-5, subject: Fees, status: replaced, filed_on: 2017-06-01, trade_date: 2017-07-03, amendments: [{rule: fee-schedule, text: Four dollars.}]}
  - {number: 17-6, subject: Fees, status: filed, filed_on: 2017-08-01, trade_date: 2017-09-01, amendments: [{rule: fee-schedule, text: Five dollars.}]}
  - {number: 17-5R, subject: Fees, status: filed, replaces: 17-5, filed_on: 2017-06-05, trade_date: 2017-07-03, amendments: [{rule: fee-schedule, text: Six dollars.}]}
  - {number: 17-7, subject: Fees, status: filed, filed_on: 2017-10-02, trade_date: 2017-11-01, amendments: [{rule: fee-schedule, text: Seven dollars.}]}
  - number: 17-8
    subject: Moves
    status: filed
    joint_key: both
    filed_on: 2017-11-01
    trade_date: 2017-12-01
    amendments:
      - {rule: 2.03, renumbered_from: 2.01, text: Six months., terms: {months: {groups: [{nearest: 6}]}}}
      - {rule: 2.01, repealed: true}
  - {number: 17-9, subject: New rule, status: filed, filed_on: 2017-12-01, trade_date: 2018-01-02, amendments: [{rule: 2.04, title: Limits, text: A limit.}, {rule: 3.01, repealed: true}]}
  - {number: 16-9, subject: Older, status: filed, filed_on: 2016-08-01, trade_date: 2016-09-01, amendments: [{rule: 2.02, text: "(a) Ten each side, or 30."}]}
  - {subject: A draft, status: draft, amendments: [{rule: 2.04, text: Another limit.}], products: [XO]}
  - {subject: A draft, status: draft}
notices:
  - {number: N-1, issued_on: 2017-01-10, subject: Strikes, filings: [17-1, 17-2]}
  - {number: N-2, issued_on: 2017-01-11, subject: Nothing}
