/**
 * `list.map(change)`, for lists that reach the solver. Once V8 optimises a caller, `map` starts to return arrays of another
 * internal kind, and all the code that reads them is thrown away and compiled again.
 */
export function mapList<Item, Result>(list: readonly Item[], change: (item: Item, index: number) => Result): Result[] {
  // A list that grows takes room for 17, and each fit keeps several of these lists of its one predictor.
  if (list.length === 1) return [change(list[0], 0)];
  const results: Result[] = [];
  for (let i = 0; i < list.length; i++) results.push(change(list[i], i));
  return results;
}
