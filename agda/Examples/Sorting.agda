{-# OPTIONS --prop --rewriting #-}

-- Sorting under the comparison cost model, by work and span.
module Examples.Sorting where

import Examples.Sorting.Parallel.InsertionSort
import Examples.Sorting.Parallel.MergeSort
import Examples.Sorting.Parallel.MergeSortPar
import Examples.Sorting.Parallel.Equivalence
import Examples.Sorting.Parallel.Runs
