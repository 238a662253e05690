// The words of the samples. The show and its two voices are made up.

export const EPISODES = [
  {
    file: '1-keeping-bees.mp3',
    title: 'Your first year of keeping bees',
    date: '2026-03-02',
    turns: [
      'Welcome to Small Trades. Today we are talking about how to look after honey bees. What does a beginner need?',
      'Start with two hives, not one. If a colony becomes weak, you can help it with a frame from the other. Put them where they get the morning sun, out of the wind.',
      'How often should I open a hive?',
      'Inspect each hive once a week in spring. You are looking for fresh eggs, because eggs tell you that the queen is alive and well.',
      'Why do you blow smoke into the hive?',
      'The smoke keeps the bees calm, because it hides their alarm signal. Two or three puffs at the entrance are enough.',
      'And where can people learn more?',
      'I recommend a book called The Life of the Bee. You can read it for free at archive dot org. For the science, there is a good overview on wikipedia dot org.',
      'We have put a list of equipment at example dot com slash bees. Thank you for listening.',
    ],
  },
  {
    file: '2-sourdough.mp3',
    title: 'Sourdough without the mystery',
    date: '2026-04-06',
    turns: [
      'Welcome to Small Trades. This time we are baking bread. What exactly is a starter?',
      'A starter is flour and water in which wild yeast has made a home. Feed it every day with equal weights of flour and water. After about a week it will double in size, and then it is ready for baking.',
      'My bread always comes out flat. What am I doing wrong?',
      'A flat loaf usually means that the dough did not rise for long enough. In a cold kitchen the dough can need twelve hours.',
      'How hot should the oven be?',
      'Bake the loaf at two hundred and forty degrees in a covered pot. The lid traps steam, and the steam gives you a thin, crisp crust. I recommend buying a digital scale before anything else.',
      'The full recipe is at example dot com slash bread. Thank you for listening.',
    ],
  },
  {
    file: '3-honey-harvest.mp3',
    title: 'Honey, and getting a hive through winter',
    date: '2026-08-03',
    turns: [
      'Welcome to Small Trades. It is late summer, and we are back with the bees. When is honey ready to harvest?',
      'Honey is ready when the bees have sealed the cells with wax. If you take it earlier, it holds too much water and it will spoil in the jar.',
      'How much honey can I take from a hive?',
      'Take only what the colony can spare. A colony needs about forty pounds of honey to survive the winter.',
      'What do the bees do when it freezes?',
      'They gather in a tight ball around the queen and shiver to keep her warm. Moisture is a greater danger than the cold, so let some fresh air into the hive.',
      'To find out which flowers grow near your hives, visit open street map dot org. Thank you for listening.',
    ],
  },
  {
    file: '4-bicycle-repair.mp3',
    title: 'Fixing a bicycle at the roadside',
    date: '2026-09-07',
    turns: [
      'Welcome to Small Trades. Today we are fixing bicycles. What should I take with me on a ride?',
      'Carry a spare tube, a pair of plastic levers and a small pump. With those you can fix a flat tire in ten minutes.',
      'Why do I sometimes get a second puncture straight away?',
      'Because the piece of glass that caused the first one is still in the tire. Run your finger slowly around the inside before you fit the new tube.',
      'And how do I look after the chain?',
      'Wipe the chain and give it some oil every two hundred miles. A worn chain damages the gears, and gears cost much more than a chain does.',
      'There are pictures of each step at example dot org slash bicycle. Thank you for listening.',
    ],
  },
];

export const LEAFLET = {
  file: '5-beekeeping-calendar.pdf',
  title: 'A beekeeping calendar',
  pages: [
    [
      'Spring',
      'Open the hive for the first time on a still day when it is warmer than 15 degrees Celsius. Work quickly, because chilled brood dies. Look for eggs, for stores of honey and pollen, and for room in which the queen can lay.',
      'Swarming begins in late spring. A crowded colony raises a new queen, and the old queen leaves with half of the bees. The surest sign is a queen cell, which hangs from the bottom of a frame and looks like a peanut shell.',
      'To prevent a swarm, add another box before the bees fill the last one, or divide a strong colony into two.',
    ],
    [
      'Summer',
      'A colony is at its largest in July, when it can hold 50,000 workers. Keep a shallow dish of water near the hive, with stones in it for the bees to stand on.',
      'Count varroa mites once a month. Shake half a cup of bees in icing sugar, and count the mites that fall through the mesh. Treat the colony when there are more than three mites for every hundred bees.',
      'Never treat a hive while it holds honey that you mean to eat.',
    ],
    [
      'Autumn and winter',
      'Lift the back of each hive to judge its weight. Feed a light colony with thick syrup, made from two parts of sugar to one part of water, before the nights turn cold.',
      'Fit a mouse guard over the entrance in October. After that, leave the hive closed until spring, and only clear away dead bees and snow.',
      'This leaflet was written as a sample for Earmark. Ask your local beekeeping association before you act on it.',
    ],
  ],
};
