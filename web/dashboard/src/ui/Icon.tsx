const paths = {
  home: "M4 11l8-7 8 7v8a1 1 0 0 1-1 1h-4v-6H9v6H5a1 1 0 0 1-1-1z",
  graph:
    "M8 6a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M21 8a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M14 18a3 3 0 1 1-6 0 3 3 0 0 1 6 0M8 6.4l8 1.2M6.5 8.4l3.3 6.8M17 10l-4.2 5.6",
  ranking: "M4 20v-7h5v7M9 20V5h6v15M15 20V10h5v10M3 20h18",
  globe: "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0M3 12h18M12 3c4 4.5 4 13.5 0 18M12 3c-4 4.5-4 13.5 0 18",
  search: "M18 11a7 7 0 1 1-14 0 7 7 0 0 1 14 0M16 16l5 5",
  book: "M5 19V5a2 2 0 0 1 2-2h12v14H7a2 2 0 0 0 0 4h12M9 8h6",
  inbox: "M3 13l3-8h12l3 8v6H3zM3 13h5l1.5 3h5l1.5-3h5",
  history: "M3.5 12a8.5 8.5 0 1 0 2.5-6L3.5 8.5M3.5 4v4.5H8M12 8v4.5l3 2",
  sliders: "M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5",
  code: "M8 7l-5 5 5 5M16 7l5 5-5 5",
  lock: "M6 11h12v9H6zM8.5 11V7.5a3.5 3.5 0 0 1 7 0V11",
  people: "M13 8a3.5 3.5 0 1 1-7 0 3.5 3.5 0 0 1 7 0M3 20a6.5 6.5 0 0 1 13 0M16.5 5a3.5 3.5 0 0 1 0 6M18.5 15a6 6 0 0 1 3 5",
  shield: "M12 3l8 3v6c0 4.5-3.5 7.5-8 9-4.5-1.5-8-4.5-8-9V6zM8.5 12l2.5 2.5 4.5-5",
  alert: "M12 4l9.5 16h-19zM12 10v4.5M12 17.3v.2",
  check: "M5 12.5l4.5 4.5L19 7.5",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  close: "M6 6l12 12M18 6L6 18",
  menu: "M4 7h16M4 12h16M4 17h16",
  arrow: "M5 12h14M13 6l6 6-6 6",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  moon: "M20 14.5A8.5 8.5 0 0 1 9.5 4 8.5 8.5 0 1 0 20 14.5",
  sun: "M16 12a4 4 0 1 1-8 0 4 4 0 0 1 8 0M12 2.5v2M12 19.5v2M2.5 12h2M19.5 12h2M5.3 5.3l1.4 1.4M17.3 17.3l1.4 1.4M5.3 18.7l1.4-1.4M17.3 6.7l1.4-1.4",
  exit: "M10 4H5v16h5M10 12h10M16 8l4 4-4 4",
  anchor: "M14.5 5.5a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M12 8v13M4 13a8 8 0 0 0 16 0M8.5 11h7",
  chat: "M4 5h16v11h-9l-4.5 4v-4H4zM8 9h8M8 12h5",
  ballot: "M4 13h16v7H4zM8 13V4h8v9M10.2 8.5l1.3 1.3 2.3-2.6",
  scales: "M12 4v16M8 20h8M5 7h14M5 7l-2.5 6.5a2.6 2.6 0 0 0 5 0zM19 7l-2.5 6.5a2.6 2.6 0 0 0 5 0z",
  target: "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0M16 12a4 4 0 1 1-8 0 4 4 0 0 1 8 0",
};

export type IconName = keyof typeof paths;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden>
      <path d={paths[name]} />
    </svg>
  );
}
