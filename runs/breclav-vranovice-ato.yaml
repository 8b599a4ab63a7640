# What does ATO gain over drivers on Břeclav–Vranovice, in headway and in energy?
#
#   etcsim headway runs/breclav-vranovice-ato.yaml --curve permitted
#   etcsim headway runs/breclav-vranovice-ato.yaml --curve permitted --set driver.style=ato
#   etcsim sweep runs/breclav-vranovice-ato.yaml --vary driver.style=attentive,ato --vary driver.strategy=fastest,timetable,eco --out out
#
# docs/driving.md has the results. Each train has a supplement of 7 % on its own shortest running
# time. The timetable and the drivers are assumed.
format: etcsim/1
name: Břeclav–Vranovice, drivers and ATO

network: ../networks/breclav-vranovice.yaml
stock: stock/czech.yaml

trains:
  express:
    stock: express
    depart: "06:00"
    supplement_pct: 7
    path:
      - {station: Břeclav, platform: "2"}
      - {station: Vranovice, platform: "2"}
  regional:
    stock: regional
    depart: "06:10"
    supplement_pct: 7
    path:
      - {station: Břeclav, platform: "2"}
      - {station: Ladná, platform: "2", stop_s: 30}
      - {station: Podivín, platform: "2", stop_s: 45}
      - {station: Rakvice, platform: "2", stop_s: 30}
      - {station: Zaječí, platform: "2", stop_s: 45}
      - {station: Šakvice, platform: "2", stop_s: 45}
      - {station: Popice, platform: "2", stop_s: 30}
      - {station: Pouzdřany, platform: "2", stop_s: 30}
      - {station: Vranovice, platform: "2"}

driver: {reaction_s: 1}
