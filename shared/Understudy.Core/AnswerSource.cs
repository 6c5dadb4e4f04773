using Understudy.Summaries;

namespace Understudy;

/// <summary>Which rows an answer was chosen from.</summary>
public enum AnswerSource
{
    /// <summary>The summary alone.</summary>
    Summary,

    /// <summary>All rows of the data.</summary>
    Data,

    /// <summary>The summary and its reserve.</summary>
    Reserve,
}
