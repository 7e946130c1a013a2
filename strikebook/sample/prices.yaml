# How the sample's prices are made up. Only three figures here are real: the front-month closes
# of gold, silver and copper on 2011-06-17. Every price is labelled as a sample.
seed: 11200
close_on: 2011-06-17
weeks_around: 3
recent_weeks: 4
monthly_carry: 0.002
markets: # `close` is the price on `close_on`; recent prices wander around `level`
  - {futures: [COMEX-GC, IFUS-ZG, IFUS-YG], tick: 0.1, close: 1538.6, level: 4000}
  - {futures: [COMEX-SI, IFUS-ZI, IFUS-YI], tick: 0.001, close: 35.739, level: 50}
  - {futures: [COMEX-HG], tick: 0.0005, close: 4.1030, level: 5}
  - {futures: [CME-SP], tick: 0.10, close: 1270, level: 6500}
# Filing 17-95 says that these had become dormant. They get a year of empty months before it.
untraded: [IFUS-ZG, IFUS-ZI, IFUS-YG, IFUS-YI]
untraded_through: 2017-05
