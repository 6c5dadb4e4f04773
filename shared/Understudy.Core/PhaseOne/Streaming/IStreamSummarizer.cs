using Understudy.Constraints;
using Understudy.Objectives;
using Understudy.Primitives;

namespace Understudy.PhaseOne;

/// <summary>
/// A one-pass Phase I. The stream comes as blocks that each begin with the rows held so far. The result does not depend
/// on where the blocks are cut, or on a checkpoint between two of them.
/// </summary>
internal interface IStreamSummarizer
{
    /// <summary>Every row that is held now.</summary>
    Coreset Coreset { get; }

    /// <summary>False if the stream was begun with the published draw, for which no factor holds.</summary>
    bool IsProven { get; }

    /// <summary>Takes the rows from <paramref name="first"/> up to <paramref name="end"/>, in order.</summary>
    void Feed(Oracle objective, Matroid matroid, int first, int end);

    /// <summary>Gives the held rows the numbers that they have in the next block.</summary>
    void Renumber(Func<int, int> number);

    void Write(ByteWriter writer);
}
