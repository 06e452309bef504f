using PeakTrack;

SearchSpace space = new(new Variable("x", -5, 5), new Variable("y", -5, 5));
static double Himmelblau(ReadOnlySpan<double> p) => Math.Pow(p[0] * p[0] + p[1] - 11, 2) + Math.Pow(p[0] + p[1] * p[1] - 7, 2);

// One call.
TrackerResult result = Tracker.Minimize(Himmelblau, space, budget: 20_000);
Console.WriteLine(string.Join('\n', result.Optima));

// Threads, a constraint, a time limit and a journal.
TrackerOptions options = new() { Budget = 20_000, Workers = 8, Constraints = 1 };
options = options with { TimeLimit = TimeSpan.FromHours(1), Journal = "library.journal" };
result = Tracker.Minimize(p => new Evaluation(Himmelblau(p)) { Constraints = new[] { 1 - p[0] - p[1] } }, space, options);

// An asynchronous objective with a timeout, starting from that result.
result = await Tracker.MinimizeAsync(
    async (p, token) => await Task.Run(() => Himmelblau(p), token).WaitAsync(TimeSpan.FromSeconds(60), token),
    space, new() { Budget = 5000, Workers = 8, WarmStart = result });

// Your own loop, with events.
using Tracker tracker = new(space, Goal.Minimize, new() { Budget = 20_000 });
tracker.OptimumAppeared += (_, news) => Console.WriteLine($"Found {news.Optimum}");
while (!tracker.IsFinished)
{
    Trial trial = tracker.Ask();
    tracker.Tell(trial, Himmelblau(trial.Point));
}

// A live machine, which an operator moves by hand and later pauses.
using Tracker live = new(space, Goal.Minimize, new() { Live = true, Guesses = [[1, 1]], MaxStep = 5, MaxLoss = 20 });
live.Alerted += (_, alert) => Console.Error.WriteLine($"{alert.Kind}: {alert.Message}");
for (int minute = 0; minute < 60; minute++)
{
    Trial setting = live.Ask(new AskOptions { Time = 60 * minute, At = minute == 20 ? [2, 2] : null, Probe = minute < 50 });
    live.Tell(setting, Himmelblau(setting.Point));
}
