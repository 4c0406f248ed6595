import { expect, test } from 'vitest';
import { TimeSlicer } from '../../../extension/common/time-slicer';
import { readWithIncludes } from '../../../extension/project/includes';
import { memoryFiles } from '../../support/run';

test.each([
  ['beside it', '/p/main.c', '"pins.h"', '/p/pins.h'],
  ["in PlatformIO's include", '/p/src/main.c', '"pins.h"', '/p/include/pins.h'],
  ['there, from a folder further in', '/p/src/ui/menu.c', '"board/pins.h"', '/p/include/board/pins.h'],
  ['there, in angle brackets', '/p/src/main.c', '<pins.h>', '/p/include/pins.h'],
  ["in CubeMX's Inc", '/p/Core/Src/main.c', '"main.h"', '/p/Core/Inc/main.h'],
])('a header is found %s', async (_, source, name, header) => {
  const files = memoryFiles({
    [source]: `#include ${name}\n#include "none.h"`,
    [header]: `#include ${name}`,
  });
  expect([...(await readWithIncludes([source], files, new TimeSlicer())).keys()]).toEqual([source, header]);
});

test('of two headers of one name, the one beside the file counts', async () => {
  const files = memoryFiles({
    '/p/src/a.c': '#include "a.h"',
    '/p/src/a.h': 'near',
    '/p/include/a.h': 'far',
  });
  const texts = await readWithIncludes(['/p/src/a.c'], files, new TimeSlicer());
  expect([...texts.values()]).toEqual(['#include "a.h"', 'near']);
});
