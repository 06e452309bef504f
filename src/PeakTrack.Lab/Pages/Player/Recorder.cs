using PeakTrack.Lab.Measures;

namespace PeakTrack.Lab.Pages;

/// <summary>When a frame was taken, and the index of the scene that it shows.</summary>
internal sealed record Moment(long Evaluations, int Environment, int Scene);

/// <summary>
/// An algorithm at a moment: its current error, the places it evaluated last, its best optima as spots, and the place of its
/// best point if that lies on none of them.
/// </summary>
internal sealed record Snapshot(double Error, double[][] Points, double[][] Optima, int OptimaCount, double[]? Best);

/// <summary>
/// Films a run for the player, in a bounded number of frames. The moments depend on the landscape alone, so the films of two
/// algorithms run in step. Each filmed environment ends with a frame; of very many environments, every so many is filmed.
/// </summary>
/// <param name="withScenes">Whether to picture the landscape too; of several runs on one landscape, one is enough.</param>
internal sealed class Recorder(bool withScenes) : IRunObserver
{
    private const int MostFrames = 1000, MostScenes = 300, MostFramesPerEnvironment = 200, MostPoints = 50, MostOptima = 60;

    private readonly List<double[]> _points = [];
    private ErrorMeter? _errors;
    private Tracker? _tracker;
    private int _environment, _length, _framesPerEnvironment, _framesTaken;
    private long _start, _evaluated, _nextFrame;

    /// <summary>The landscape of the run, once that has begun.</summary>
    public Landscape? Landscape { get; private set; }

    public List<Moment> Moments { get; } = [];

    /// <summary>The evaluations before each filmed environment.</summary>
    public List<long> Starts { get; } = [];

    public List<Scene> Scenes { get; } = [];

    public List<Snapshot> Frames { get; } = [];

    public void RunBegan(ErrorMeter errors) => _errors = errors;

    public void EnvironmentBegan(int environment, Landscape landscape, Tracker tracker)
    {
        (_start, _length) = (tracker.Evaluations, landscape.LengthOf(environment));
        (Landscape, _tracker, _environment, _evaluated, _framesTaken) = (landscape, tracker, environment, 0, 0);
        int stride = ((landscape.Environments - 1) / MostScenes) + 1, filmed = ((landscape.Environments - 1) / stride) + 1;
        int frames = (landscape.Drifts ? MostScenes : MostFrames) / filmed;
        _framesPerEnvironment = environment % stride == 0 ? Math.Min(frames, Math.Min(_length, MostFramesPerEnvironment)) : 0;
        if (_framesPerEnvironment > 0)
        {
            Starts.Add(_start);
        }

        PlanFrame();
    }

    public void Evaluated(ReadOnlySpan<double> point, double trueValue)
    {
        if (++_evaluated > _nextFrame - MostPoints)
        {
            _points.Add(Scene.Place(point, trueValue));
        }

        // An environment's last frame waits until the algorithm has been told this value.
        if (_evaluated == _nextFrame && _evaluated < _length)
        {
            TakeFrame(Landscape!, _tracker!);
        }
    }

    public void EnvironmentEnded(int environment, Landscape landscape, Tracker tracker)
    {
        if (_framesPerEnvironment > 0)
        {
            TakeFrame(landscape, tracker);
        }
    }

    private void PlanFrame() =>
        _nextFrame = _framesPerEnvironment == 0 ? long.MaxValue : (_framesTaken + 1L) * _length / _framesPerEnvironment;

    private void TakeFrame(Landscape landscape, Tracker tracker)
    {
        if (withScenes && (_framesTaken == 0 || landscape.Drifts))
        {
            Scenes.Add(Scene.Of(landscape));
        }

        TrackerResult found = tracker.GetResult();
        double[]? best = found.Best is { Id: null } loner ? Scene.Place([.. loner.Point], loner.Value) : null;
        double[][] spots =
            [.. found.Optima.Take(MostOptima).Select(optimum => Scene.Spot(optimum.Id ?? 0, optimum.Point, optimum.Value))];
        Moments.Add(new Moment(_start + _evaluated, _environment, Scenes.Count - 1));
        Frames.Add(new Snapshot(Page.Short(_errors!.CurrentError), [.. _points], spots, found.Optima.Count, best));
        _points.Clear();
        _framesTaken++;
        PlanFrame();
    }
}
