-- | Checks an Agda file as @agda@ does, then writes its certificate.
module Main (main) where

import Control.Exception (SomeException, displayException, handle)
import Control.Monad (unless)
import Control.Monad.IO.Class (liftIO)
import Data.List (isPrefixOf, partition, stripPrefix)
import Data.Maybe (mapMaybe)
import GHC.IO.Encoding (mkTextEncoding, setFileSystemEncoding, setLocaleEncoding, utf8)
import System.Environment (getArgs, getProgName)
import System.Exit (ExitCode (ExitFailure), exitWith)
import System.IO (BufferMode (LineBuffering), hPutStrLn, hSetBuffering, hSetEncoding, stderr, stdout)

import Agda.Interaction.Options (optInputFile)
import Agda.Main (runAgdaWithOptions, runTCMPrettyErrors)
import Agda.Utils.FileName (absolute)

import Exporter.Compat (parseOptions)
import Exporter.Export (Settings (..), export)
import Exporter.Load (load)

main :: IO ()
main = do
  useUtf8
  (ours, agdas) <- partition ("--calf-" `isPrefixOf`) <$> getArgs
  settings <- either usage pure (parseSettings ours)
  options <- either usage pure =<< parseOptions agdas
  file <- maybe (usage "no input file") absolute (optInputFile options)
  name <- getProgName
  runTCMPrettyErrors $ do
    program <- runAgdaWithOptions (load (exportsAll settings) file) name options
    liftIO (handle fault (export settings program))

-- | Agda's sources and messages are UTF-8, whatever the locale.
useUtf8 :: IO ()
useUtf8 = do
  setLocaleEncoding utf8
  roundTrip <- mkTextEncoding "UTF-8//ROUNDTRIP"
  setFileSystemEncoding roundTrip
  mapM_ (\stream -> hSetEncoding stream roundTrip >> hSetBuffering stream LineBuffering) [stdout, stderr]

parseSettings :: [String] -> Either String Settings
parseSettings flags = case (mapMaybe (stripPrefix output) flags, filter unknown flags) of
  (_, flag : _) -> Left ("unknown option " ++ flag)
  ([folder], _) -> do
    unless (folder /= "") (Left "the output folder has no name")
    pure (Settings folder ("--calf-all" `elem` flags) ("--calf-progress" `elem` flags))
  _ -> Left "give one output folder"
  where
    output = "--calf-output="
    unknown flag = not (output `isPrefixOf` flag) && flag `notElem` ["--calf-all", "--calf-progress"]

usage :: String -> IO a
usage problem = do
  hPutStrLn stderr problem
  hPutStrLn stderr "usage: exporter --calf-output=DIR [--calf-all] [--calf-progress] [AGDA OPTION]... FILE"
  exitWith (ExitFailure 64)

-- | Agda exits with 42 when it refuses a source, so a fault of the exporter has another code.
fault :: SomeException -> IO ()
fault problem = do
  hPutStrLn stderr ("the exporter failed: " ++ displayException problem)
  exitWith (ExitFailure 70)
