// A small map with every kind of shape, and group names that saving a model would change.
const feature = (Land_Use, geometry) => ({ type: 'Feature', properties: { Land_Use }, geometry });

export const TOWN = [
  feature('Main_Road', 'LINESTRING(-900 3, 10 3, 40 30, 40 900)'),
  feature('Main_Road', 'LINESTRING(-20 -60, -25 70)'),
  feature('park lawn', 'POLYGON((-500 -500, 500 -500, 500 -8, -500 -8), (0 -30, 20 -30, 9 -15))'),
  feature('oakTree', 'MULTIPOINT(5 12, 70 70, -31 2)'),
  feature('oakTree', 'POINT(14 20)'),
  feature('+house', 'POLYGON((0 10, 12 8, 14 22, 6 16, 2 24))'),
  feature('+house', 'POLYGON((20 -4, 34 -4, 34 6, 20 6))'),
];
export const GROUPS = ['+house', 'Main_Road', 'oakTree', 'park lawn'];
