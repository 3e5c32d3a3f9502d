const logFactorials = [0];
let lostToRounding = 0;

/** ln n!, by a compensated sum. */
export function logFactorial(n: number): number {
  for (let k = logFactorials.length; k <= n; k++) {
    const step = Math.log(k) - lostToRounding;
    const sum = logFactorials[k - 1] + step;
    lostToRounding = sum - logFactorials[k - 1] - step;
    logFactorials.push(sum);
  }
  return logFactorials[n];
}
