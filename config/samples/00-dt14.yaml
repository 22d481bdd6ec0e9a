# The Deutsche Telekom backbone: 14 nodes, 23 fibers.
# Lengths from SDNNetSim/FUSION data/raw/dt_network.txt (MIT); city names matched from
# Mininet-Optical's deutsche_telekom.py, which agrees on 22 of the 23 lengths.
# The modes are six of the Open ROADM MSA's. Compute, regions, regenerators, ports, the risk and
# the reserved range are made up for the samples.
apiVersion: vone.dev/v1alpha1
kind: SubstrateNetwork
metadata:
  name: dt14
spec:
  grid:
    slots: 200
  optics:
    modes:
    - {name: OR-W-100G-oFEC-31.6Gbd, rateGbps: 100, baudGBd: 31.6, widthGHz: 50, requiredOSNRDB: 12, txOSNRDB: 37, penaltyDB: 0.5, maxDispersionPsNm: 48000}
    - {name: OR-W-200G-oFEC-31.6Gbd, rateGbps: 200, baudGBd: 31.6, widthGHz: 50, requiredOSNRDB: 20.5, txOSNRDB: 37, penaltyDB: 0.5, maxDispersionPsNm: 24000}
    - {name: OR-W-200G-oFEC-63.1Gbd, rateGbps: 200, baudGBd: 63.1, widthGHz: 87.5, requiredOSNRDB: 16, txOSNRDB: 37, penaltyDB: 0.5, maxDispersionPsNm: 24000}
    - {name: OR-W-300G-oFEC-63.1Gbd, rateGbps: 300, baudGBd: 63.1, widthGHz: 87.5, requiredOSNRDB: 21, txOSNRDB: 37, penaltyDB: 0.5, maxDispersionPsNm: 18000}
    - {name: OR-W-400G-oFEC-63.1Gbd, rateGbps: 400, baudGBd: 63.1, widthGHz: 87.5, requiredOSNRDB: 24, txOSNRDB: 37, penaltyDB: 0.5, maxDispersionPsNm: 12000}
    - {name: OR-W-400G-oFEC-118Gbd, rateGbps: 400, baudGBd: 118.2, widthGHz: 150, requiredOSNRDB: 17.2, txOSNRDB: 37, penaltyDB: 0.5, maxDispersionPsNm: 24000}
  nodes:
  - {name: berlin, compute: 200, labels: {region: east}, location: {latitude: 52.52, longitude: 13.4},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: bremen, compute: 200, labels: {region: north}, location: {latitude: 53.08, longitude: 8.8},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: dortmund, compute: 200, labels: {region: west}, location: {latitude: 51.51, longitude: 7.47},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: dusseldorf, compute: 200, labels: {region: west}, location: {latitude: 51.23, longitude: 6.77},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: essen, compute: 200, labels: {region: west}, location: {latitude: 51.46, longitude: 7.01},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: frankfurt, compute: 200, regenerators: 8, labels: {region: central}, location: {latitude: 50.11, longitude: 8.68},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: hamburg, compute: 200, labels: {region: north}, location: {latitude: 53.55, longitude: 9.99},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: hannover, compute: 200, labels: {region: north}, location: {latitude: 52.37, longitude: 9.73},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: koln, compute: 200, labels: {region: west}, location: {latitude: 50.94, longitude: 6.96},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: leipzig, compute: 200, labels: {region: east}, location: {latitude: 51.34, longitude: 12.37},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: munchen, compute: 200, labels: {region: south}, location: {latitude: 48.14, longitude: 11.58},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: nurnberg, compute: 200, labels: {region: south}, location: {latitude: 49.45, longitude: 11.08},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: stuttgart, compute: 200, labels: {region: south}, location: {latitude: 48.78, longitude: 9.18},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  - {name: ulm, compute: 200, labels: {region: south}, location: {latitude: 48.4, longitude: 9.99},
    ports: [p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14, p15, p16]}
  fibers:
  - {name: berlin-hamburg, from: berlin, to: hamburg, lengthKm: 306, risks: [berlin-west-duct]}
  - {name: berlin-hannover, from: berlin, to: hannover, lengthKm: 295, risks: [berlin-west-duct]}
  - {name: berlin-leipzig, from: berlin, to: leipzig, lengthKm: 173}
  - {name: bremen-essen, from: bremen, to: essen, lengthKm: 279}
  - {name: bremen-hamburg, from: bremen, to: hamburg, lengthKm: 115}
  - {name: bremen-hannover, from: bremen, to: hannover, lengthKm: 121}
  - {name: dortmund-essen, from: dortmund, to: essen, lengthKm: 37}
  - {name: dortmund-hannover, from: dortmund, to: hannover, lengthKm: 220}
  - {name: dortmund-koln, from: dortmund, to: koln, lengthKm: 84}
  - {name: dusseldorf-essen, from: dusseldorf, to: essen, lengthKm: 37}
  - {name: dusseldorf-koln, from: dusseldorf, to: koln, lengthKm: 41}
  - {name: frankfurt-hannover, from: frankfurt, to: hannover, lengthKm: 314}
  - name: frankfurt-koln
    from: frankfurt
    to: koln
    lengthKm: 182
    reserved: [{firstSlot: 0, slots: 8}] # two legacy 50 GHz channels
  - {name: frankfurt-leipzig, from: frankfurt, to: leipzig, lengthKm: 353}
  - {name: frankfurt-nurnberg, from: frankfurt, to: nurnberg, lengthKm: 224}
  - {name: frankfurt-stuttgart, from: frankfurt, to: stuttgart, lengthKm: 207}
  - {name: hamburg-hannover, from: hamburg, to: hannover, lengthKm: 161}
  - {name: hannover-leipzig, from: hannover, to: leipzig, lengthKm: 257}
  - {name: leipzig-nurnberg, from: leipzig, to: nurnberg, lengthKm: 275}
  - {name: munchen-nurnberg, from: munchen, to: nurnberg, lengthKm: 181}
  - {name: munchen-ulm, from: munchen, to: ulm, lengthKm: 146}
  - {name: nurnberg-stuttgart, from: nurnberg, to: stuttgart, lengthKm: 189}
  - {name: stuttgart-ulm, from: stuttgart, to: ulm, lengthKm: 87}
