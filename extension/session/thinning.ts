/**
 * Chooses the checkpoints to keep, about three quarters of `cap` at most: the first, the last, those that lead up
 * to the present, and an even spread of the others. The spread is one for each cell of a grid whose pitch is a
 * power of two, so that a later, coarser grid keeps checkpoints that this one has kept.
 */
export function thinOut<Each extends { position: number }>(
  checkpoints: readonly Each[],
  present: number,
  cap: number,
): Each[] {
  const last = checkpoints.length - 1;
  const start = checkpoints[0].position;
  const pitch = 2 ** Math.ceil(Math.log2((checkpoints[last].position - start + 1) / (cap / 2)));
  const cellOf = (index: number) => Math.floor((checkpoints[index].position - start) / pitch);
  const isRecent = (index: number) => index <= present && present - index < cap / 4;
  return checkpoints.filter(
    (_, index) => index === 0 || index === last || isRecent(index) || cellOf(index) !== cellOf(index - 1),
  );
}
