namespace PeakTrack.Engine;

/// <summary>Stands between a run's trials and its optimizer: it hands out the points, and passes on their values.</summary>
internal interface IDealer
{
    IReporter Reporter { get; }

    /// <summary>The highest trial id handed out.</summary>
    long Asked { get; }

    /// <summary>How many trials can be handed out now.</summary>
    long Available { get; }

    bool TryAsk(Span<double> point, out long id);

    /// <summary>The point of a trial that is out; empty for any other id.</summary>
    ReadOnlySpan<double> WaitingPoint(long trialId);

    /// <summary>Whether a change came while the trial was out, so that its value teaches the optimizer nothing.</summary>
    bool IsOvertaken(long trialId);

    /// <summary>Takes the answer to a trial that is out.</summary>
    void Tell(long trialId, in Evaluation evaluation);

    /// <summary>Passes on a measurement that was not asked for.</summary>
    void Pass(Measurement measured);

    /// <summary>Takes the caller's word that the function has just changed.</summary>
    void Notice();

    /// <summary>Has the trials that are out handed out again, since whoever held them is gone.</summary>
    void OfferWaitingTrialsAgain();

    /// <summary>Has one such trial handed out again.</summary>
    void OfferAgain(long trialId);

    /// <summary>The best of all evaluations, with those that the optimizer has not got yet. It alters nothing.</summary>
    BestPoint ReadBest();
}
