export const SEATS = [
  { name: 'Green', color: '#3ddc97' },
  { name: 'Blue', color: '#6cb6ff' },
  { name: 'Amber', color: '#ffc94d' },
  { name: 'Pink', color: '#ff8fc7' },
];

export const seatName = (seat: number): string => SEATS[seat]?.name ?? `Seat ${seat + 1}`;
