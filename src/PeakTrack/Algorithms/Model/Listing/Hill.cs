namespace PeakTrack.Algorithms.Model;

/// <summary>A top of the model's mean, followed through time.</summary>
internal sealed class Hill(long key, double[] top)
{
    public long Key { get; set; } = key;

    public double[] Top { get; set; } = top;

    /// <summary>The warped mean at the top, or a score below <see cref="Candidates.Inadmissible"/>.</summary>
    public double Height { get; set; }

    public double Deviation { get; set; }

    /// <summary>The latest move of the top, which leads along a ridge.</summary>
    public double[] Heading { get; set; } = new double[top.Length];

    /// <summary>The direction in which the function most probably goes on rising.</summary>
    public double[] Weakest { get; set; } = new double[top.Length];

    public bool IsListed { get; set; }

    /// <summary>Where its top was when it last passed the test for the list; null if it never has.</summary>
    public double[]? ListedAt { get; set; }

    /// <summary>On a still, exact function, the best measurement on it. The top then stays there.</summary>
    public Sample? Summit { get; private set; }

    /// <summary>The trust radius about the summit, in percent of the range.</summary>
    public double Radius { get; set; }

    /// <summary>The polishing steps in a row that gained too little.</summary>
    public int Setbacks { get; set; }

    /// <summary>The times that the quadratic has put the top at the summit, since the summit last took a full step.</summary>
    public int Rests { get; set; }

    /// <summary>The planner's turn at which a live run last looked at it.</summary>
    public long Visited { get; set; }

    public bool IsAdmissible => Height > Candidates.Inadmissible;

    public static Hill Transfer(Hill? hill, Checkpoint checkpoint)
    {
        hill ??= new(0, []);
        (hill.Key, hill.Top, hill.Height) = (checkpoint.Keep(hill.Key), checkpoint.Keep(hill.Top), checkpoint.Keep(hill.Height));
        (hill.Heading, hill.Weakest) = (checkpoint.Keep(hill.Heading), checkpoint.Keep(hill.Weakest));
        (hill.Deviation, hill.IsListed) = (checkpoint.Keep(hill.Deviation), checkpoint.Keep(hill.IsListed));
        (hill.Summit, hill.ListedAt) = (checkpoint.Keep(hill.Summit), checkpoint.KeepOptional(hill.ListedAt));
        (hill.Radius, hill.Setbacks) = (checkpoint.Keep(hill.Radius), checkpoint.Keep(hill.Setbacks));
        (hill.Rests, hill.Visited) = (checkpoint.Keep(hill.Rests), checkpoint.Keep(hill.Visited));
        return hill;
    }

    public void Settle(Sample? summit) => (Summit, Top) = (summit, summit?.Point ?? Top);
}
