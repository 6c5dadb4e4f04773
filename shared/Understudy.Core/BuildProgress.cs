using Understudy.Pipeline;

namespace Understudy;

/// <summary>How far Phase I has come.</summary>
/// <param name="Stage">What it is doing: survey, score, levels, stream, scout, rehearse or done.</param>
/// <param name="Fraction">A rough share of the work done, from 0 to 1.</param>
/// <param name="LevelsClosed">The threshold levels that are finished.</param>
/// <param name="Levels">All threshold levels; 0 until they are known.</param>
public sealed record BuildProgress(string Stage, double Fraction, int LevelsClosed, int Levels);
